import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, startPostgres, tempDir } from '@beanery/test-support';
import { MessageDriven } from 'beanery';
import { beforeAll, describe, expect, test } from 'vitest';
import { deploy, failureOf } from './containers.ts';

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

describe.skipIf(!hasOpenssl)('PostgreSQL over TLS', () => {
  let url, ca, certificate;
  beforeAll(async () => {
    const folder = tempDir();
    const key = join(folder, 'server.key');
    certificate = join(folder, 'server.crt');
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
    // The server insists on a key that only it can read, and under root it runs as nobody.
    chmodSync(key, 0o600);
    if (process.getuid?.() === 0) execFileSync('chown', ['-R', 'nobody', folder]);
    ca = readFileSync(certificate, 'utf8');
    ({ url } = await startPostgres({ settings: { ssl: 'on', ssl_cert_file: certificate, ssl_key_file: key } }));
  });

  test.each([
    ['the option', () => [url, { ssl: { ca } }]],
    ['the option, over the URL', () => [`${url}?sslmode=require`, { ssl: { ca } }]],
    ['the URL', () => [`${url}?sslmode=verify-full&sslrootcert=${encodeURIComponent(certificate)}`, {}]],
  ])('set up by %s, it carries SQL and messages on every connection', async (_, settings) => {
    const received = [];
    @MessageDriven({ queue: 'mail' })
    class Mailer {
      async onMessage({ body }) {
        received.push(body);
      }
    }
    const [store, postgres] = settings();
    const { db, messaging } = await deploy(store, { postgres, components: [Mailer] });
    await messaging.send('mail', 'sealed');
    await eventually(() => expect(received).toEqual(['sealed']));
    expect(
      await db.sql`select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid)
                   where application_name like 'beanery %'`,
    ).toEqual([{ ssl: true }]);
  });

  test('a statement can be cut off, and the next one gets a new connection', async () => {
    const { db } = await deploy(url, { postgres: { ssl: { ca } } });
    await expect(db.sql`select pg_terminate_backend(pg_backend_pid())`).rejects.toMatchObject({
      code: 'STORE_UNAVAILABLE',
    });
    expect(await db.sql`select 1 as one`).toEqual([{ one: 1 }]);
  });

  test.each([
    ['?ssl=false', {}],
    ['?ssl=require', {}],
    ['', { ssl: 'require' }],
  ])('%s %j is refused', async (query, postgres) => {
    expect((await failureOf(deploy(url + query, { postgres }))).message).toMatch(/ssl parameter|postgres\.ssl must/);
  });

  test('a certificate that is not trusted fails the start, and no password is shown', async () => {
    const { message } = await failureOf(deploy(url, { postgres: { ssl: true } }));
    expect(message).toMatch(/self.signed certificate/);
    expect(message).not.toContain(new URL(url).password);
  });
});
