import { createPrivateKey } from 'node:crypto';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import {
  eventually,
  hasOpenssl,
  hasRabbit,
  makeCertificates,
  startProxy,
  startRabbit,
  tempDir,
} from '@beanery/test-support';
import { beforeAll, describe, expect, test } from 'vitest';
import { unique, untilLength } from './broker-support.ts';
import { coded, listener, startNode } from './support.ts';

const KEY_PASSWORD = 'key-s3cret +&/é@';

describe.skipIf(!hasRabbit || !hasOpenssl)('RabbitMQ over TLS', () => {
  let rabbit, ours, foreign, encryptedKey;
  beforeAll(async () => {
    [ours, foreign] = [makeCertificates(), makeCertificates()];
    const encryption = { type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase: KEY_PASSWORD };
    encryptedKey = fileOf(createPrivateKey(read(ours.client.key)).export(encryption));
    rabbit = await startRabbit({ tls: ours });
  });

  const read = (path) => readFileSync(path, 'utf8');

  function fileOf(text) {
    const path = join(tempDir(), 'my file.pem');
    writeFileSync(path, text);
    return path;
  }

  /** A URL that works, but for the parameters given. An undefined one is left out. */
  function urlWith(changes, base = rabbit.url) {
    const all = { cacertfile: ours.authority, certfile: ours.client.certificate, keyfile: ours.client.key, ...changes };
    return `${base}?${new URLSearchParams(Object.entries(all).filter(([, value]) => value !== undefined))}`;
  }

  async function expectRefusal(changes, code, message) {
    const error = await startNode('sqlite::memory:', [], { broker: urlWith(changes) }).catch((thrown) => thrown);
    expect([error, error.cause]).toContainEqual(expect.objectContaining(coded(code, message)));
    expect(inspect(error, { depth: 9 })).not.toMatch(/s3cret|PRIVATE.KEY/);
  }

  test.each([
    ['an authority and a client certificate', () => ({})],
    ['several authorities', () => ({ cacertfile: fileOf(read(foreign.authority) + read(ours.authority)) })],
    ['an encrypted key', () => ({ keyfile: encryptedKey, password: KEY_PASSWORD })],
    [
      'the key in the file of the certificate',
      () => ({ certfile: fileOf(read(ours.client.key) + read(ours.client.certificate)), keyfile: undefined }),
    ],
    ['another name of the server', () => ({ verify: 'verify_peer', server_name_indication: 'server.test' })],
    ['no check of the name', () => ({ server_name_indication: 'disable' })],
    ['no check of the server', () => ({ cacertfile: undefined, verify: 'verify_none' })],
  ])('messages travel with %s', async (_, changes) => {
    const name = unique('echo');
    const Echo = listener({ queue: name }, ({ body }) => body);
    const { messaging, logged } = await startNode('sqlite::memory:', [Echo], { broker: urlWith(changes()) });
    expect(await messaging.request(name, 'hello')).toBe('hello');
    expect(logged('warn')).toEqual([]);
  });

  test('the start fails where either side does not trust the other', async () => {
    for (const [changes, why] of [
      [{ cacertfile: undefined }, /certificate.*\n.*cacertfile/],
      [{ cacertfile: foreign.authority }, /certificate/],
      [{ cacertfile: foreign.authority, server_name_indication: 'disable' }, /certificate/],
      [{ server_name_indication: 'other.test' }, /other\.test/],
      [{ server_name_indication: '127.0.0.2' }, /127\.0\.0\.2/],
      [{ certfile: undefined, keyfile: undefined }, /certfile/],
      [{ certfile: foreign.client.certificate, keyfile: foreign.client.key }, /certfile/],
    ]) {
      await expectRefusal({ password: KEY_PASSWORD, ...changes }, 'BROKER_UNAVAILABLE', why);
    }
  });

  test('a file or value that cannot be used is named, and no secret is', async () => {
    const missing = join(tempDir(), 'missing.pem');
    for (const [changes, why] of [
      [{ cacertfile: missing }, /cacertfile ".*missing.pem" cannot be read \(ENOENT\)/],
      [{ certfile: tempDir() }, /certfile .* cannot be read \(EISDIR\)/],
      [{ keyfile: '' }, /keyfile "" cannot be read/],
      [{ keyfile: read(ours.client.key) }, /keyfile must be the path/],
      [{ keyfile: btoa(read(ours.client.key)) }, /keyfile must be the path/],
      [{ cacertfile: ours.client.key }, /cacertfile .* holds no certificate/],
      [{ certfile: fileOf('') }, /certfile .* holds no certificate/],
      [{ keyfile: undefined }, /certfile .* holds no private key/],
      [{ certfile: undefined }, /keyfile but no certfile/],
      [{ keyfile: foreign.client.key }, /keyfile .* not that of the first certificate/],
      [{ keyfile: encryptedKey }, /password parameter is missing/],
      [{ keyfile: encryptedKey, password: 'wr0ng-s3cret' }, /password parameter does not open it/],
      [{ verify: 'false' }, /verify_peer or verify_none/],
      [{ server_name_indication: '' }, /server_name_indication is/],
    ]) {
      await expectRefusal(changes, 'INVALID_ARGUMENT', why);
    }
  });

  test('a reconnect reads the files again, and warns while they cannot be used', async () => {
    const [name, proxy, cacertfile] = [unique('work'), await startProxy(rabbit.url), fileOf(read(ours.authority))];
    const Worker = listener({ queue: name });
    const broker = urlWith({ cacertfile, keyfile: encryptedKey, password: KEY_PASSWORD }, proxy.url);
    const { messaging, logged } = await startNode('sqlite::memory:', [Worker], { broker });
    const untilWarned = (pattern) => eventually(() => expect(logged('warn').join('\n')).toMatch(pattern));
    rmSync(cacertfile);
    proxy.cut();
    await untilWarned(/cacertfile .* cannot be read/);
    await messaging.send(name, 'waits');
    copyFileSync(foreign.authority, cacertfile);
    await untilWarned(/yet: [\w -]*certificate/);
    copyFileSync(ours.authority, cacertfile);
    await untilLength(Worker.messages, 1);
    expect(logged().join('\n')).not.toContain('s3cret');
  });
});
