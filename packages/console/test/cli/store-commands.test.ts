import { existsSync, readdirSync } from 'node:fs';
import { eventually, freshStore, openSqlite, STORES, tempDir } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { startOffice } from '../operations/office.ts';
import { commandFile, json, output, project, refusal, resultOf, start, startProgram } from './installed.ts';

const HOSTILE = 'red \u001b[31m \u009b bell \u0007 \u202e back';
// oxlint-disable-next-line no-control-regex
const OBEYED = /[\u0000-\u0009\u000b-\u001f\u0080-\u009f\u202e]/;

describe.each(STORES)('on %s', (kind) => {
  async function setUp() {
    const store = await freshStore(kind);
    return { store, office: await startOffice(store), at: { env: { BEANERY_STORE: store } } };
  }

  test('timers lists, pages, filters, counts and shows', async () => {
    const { store, office, at } = await setUp();
    const failed = await office.failTimer('lost', `${HOSTILE}\nsecond line`);
    const waiting = await office.remind('2h', HOSTILE);

    const table = await output(['timers', '--store', store]);
    expect(table.split('\n')).toEqual([
      expect.stringMatching(/^ID +COMPONENT +STATE +NEXT +DETAILS$/),
      expect.stringMatching(`^${failed} +Reminders +failed +- +red`),
      expect.stringMatching(`^${waiting} +Reminders +waiting +in 2 h +once`),
      expect.stringMatching(/Reports.yearly +waiting/),
    ]);
    const shown = await output(['timers', 'show', failed], at);
    expect(shown).toMatch(/^State +failed$[^]*^ +second line$/m);
    expect(table + shown).not.toMatch(OBEYED);

    const first = await json(['timers', '--limit', '1'], at);
    const rest = await json(['timers', 'list', '--after', first.next, '--component', 'Reminders'], at);
    expect([...first.items, ...rest.items].map(({ id }) => id)).toEqual([failed, waiting]);
    expect(first.items).toMatchObject([{ component: 'Reminders', error: `${HOSTILE}\nsecond line` }]);
    expect(await output(['timers', 'count'], at)).toMatch(/^Reminders +1 +0 +0 +1$/m);
  });

  test('timers runs, pauses, resumes, retries and cancels', async () => {
    const { office, at } = await setUp();
    await office.failTimer('lost');
    const [one, other] = [await office.remind('1h', 'one'), await office.remind('1h', 'other')];

    expect(await output(['timers', 'pause', one, other], at)).toBe('Paused 2 timers.');
    expect(await json(['timers', 'resume', one], at)).toEqual({ resumed: 1 });
    await output(['timers', 'run', one], at);
    await eventually(() => expect(office.fired).toEqual(['one']));
    expect(await json(['timers', 'retry', '--component', 'Reminders'], at)).toEqual({ retried: 1 });
    await eventually(() => expect(office.fired).toEqual(['one', 'lost']));

    expect(await refusal(1, ['timers', 'cancel', other], at)).toContain('add --yes');
    expect(await refusal(1, ['timers', 'cancel', other, 'typo', '--yes'], at)).toContain('No timer has the id "typo"');
    expect(await json(['timers', 'cancel', '--component', 'Reports', '-y'], at)).toEqual({ cancelled: 1 });
    expect((await json(['timers'], at)).items).toMatchObject([{ id: other, state: 'paused' }]);
  });

  test('queues shows, pauses and resumes', async () => {
    const store = await freshStore(kind);
    const at = { env: { BEANERY_STORE: store } };
    const sender = await startOffice(store, { listen: false });
    await sender.messaging.send('mail', 'hello');
    expect(await refusal(1, ['queues', 'pause', 'male'], at)).toContain('Did you mean "mail"?');
    expect(await output(['queues', 'pause', 'mail'], at)).toBe('Paused the queue mail.');

    const office = await startOffice(store);
    expect(await output(['queues'], at)).toMatch(/^mail +queue +paused +1 +[\d.]+ (ms|s|min) +0 +0 +0 +0$/m);
    expect(office.mailed).toEqual([]);
    await output(['queues', 'resume', 'mail'], at);
    await eventually(() => expect(office.mailed).toEqual(['hello']));
    expect(await json(['nodes'], at)).toMatchObject([{ pid: process.pid, live: true }, { live: true }]);
  });

  test('queues lists, shows, redelivers and purges dead letters', async () => {
    const { office, at } = await setUp();
    await office.failMail([HOSTILE, 'b', 'c'], `${HOSTILE}\nsecond line`);
    await office.failSale('sold');

    const printed = await output(['queues', 'dead', 'mail', '--json'], at);
    const [letter] = JSON.parse(printed).items;
    expect(letter.error).toContain(HOSTILE);
    const table = await output(['queues', 'dead'], at);
    const shown = await output(['queues', 'show', letter.id], at);
    expect(table.split('\n')).toHaveLength(5);
    expect(shown).toMatch(/^ +second line$/m);
    expect(printed + table + shown).not.toMatch(OBEYED);

    expect(await json(['queues', 'redeliver', letter.id], at)).toEqual({ redelivered: 1 });
    await eventually(() => expect(office.mailed).toEqual([HOSTILE]));
    expect(await refusal(1, ['queues', 'purge', '--queue', 'mail'], at)).toContain('deletes 2 dead letters of mail');
    expect(await output(['queues', 'purge', '--queue', 'mail', '--yes'], at)).toBe('Purged 2 dead letters.');
    await output(['queues', 'redeliver', '--queue', 'sales/audit'], at);
    await eventually(() => expect(office.audited).toEqual(['sold']));
    expect(await office.messaging.getDeadLetters('mail')).toEqual([]);
  });

  test('only migrate makes a store', async () => {
    const store = await freshStore(kind);
    for (const command of [['timers'], ['queues'], ['nodes'], ['dashboard', '--port', '0']]) {
      expect(await refusal(1, [...command, '--store', store])).toContain('beanery migrate');
    }
    expect(await json(['migrate', '--store', store])).toMatchObject({ changed: true });
    expect(await output(['migrate', '--store', store])).toContain('is up to date');
    expect(await json(['timers', '--store', store])).toEqual({ items: [] });
  });

  test('the SQL that migrate prints makes the same store', async () => {
    const store = await freshStore(kind);
    const sql = await output(['migrate', '--sql', '--store', store]);
    if (kind === 'sqlite') {
      expect(existsSync(store.slice('sqlite:'.length))).toBe(false);
      openSqlite(store).exec(sql).close();
    } else {
      const client = new (await import('pg')).default.Client(store);
      await client.connect();
      await client.query(sql).finally(() => client.end());
    }
    expect(await json(['migrate', '--store', store])).toMatchObject({ changed: false });
  });

  test('dashboard serves the store until a signal', async () => {
    const { store } = await setUp();
    const server = start(['dashboard', '--store', store, '--port', '0']);
    const url = (await server.waitForLine('Dashboard: ')).split(' ')[1];
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await (await fetch(url)).text()).toContain('<html');
    server.kill('SIGTERM');
    expect((await server.exited).code).toBe(0);
  });
});

test('a flag comes before the environment, that before the configuration, and that before the default file', async () => {
  const cwd = project({ 'app.yaml': 'beanery:\n  store: sqlite:configured.db\n' });
  const env = { BEANERY_STORE: 'sqlite:variable.db' };
  const missing = (args, options) => refusal(1, ['timers', ...args], { cwd, ...options });
  expect(await missing([])).toContain('.beanery/store.db');
  expect(await missing(['-c', 'app.yaml'])).toContain('configured.db');
  expect(await missing(['-c', 'app.yaml'], { env })).toContain('variable.db');
  expect(await missing(['-s', 'sqlite:flag.db'], { env })).toContain('flag.db');
  expect(readdirSync(cwd).toSorted()).toEqual(['app.yaml', 'node_modules', 'package.json']);
});

test('no password or token is printed', async () => {
  const url = new URL(await freshStore('postgres'));
  url.password = 'hunter2';
  url.pathname = 'absent';
  const env = { BEANERY_STORE: url.href, BEANERY_DASHBOARD_TOKEN: 'hunter2' };
  for (const args of [
    ['timers'],
    ['timers', url.href],
    [url.href],
    ['dashboard', '--tokn=hunter2'],
    ['dashboard', '-h'],
  ]) {
    const { out, err } = await resultOf(start(args, { env }));
    expect(out + err).toMatch(/\w/);
    expect(out + err).not.toContain('hunter2');
  }
});

const hasTerminals = process.platform === 'linux' && existsSync('/usr/bin/script');

test.skipIf(!hasTerminals)('on a terminal it asks before it deletes, and uses colour', async () => {
  const store = await freshStore('sqlite');
  const id = await (await startOffice(store)).remind('1h');
  const at = { cwd: tempDir(), env: { BEANERY_STORE: store, TERM: 'xterm' } };
  const answering = (answer, words) => {
    const program = startProgram('script', ['-qec', `"${process.execPath}" "${commandFile()}" ${words}`, 'log'], at);
    program.send(answer);
    return resultOf(program);
  };
  expect(await answering('', `timers cancel ${id}`)).toMatchObject({ code: 1, out: expect.stringContaining('[y/N]') });
  expect((await answering('', `timers show ${id}`)).out).toContain('\u001b[1mId');
  expect((await answering('y', `timers cancel ${id}`)).code).toBe(0);
  expect(await refusal(1, ['timers', 'show', id], at)).toContain('No timer');
});

test('migrate prints the GRANTs for a role', async () => {
  const grants = await output(['migrate', '--grants', 'shop']);
  expect(grants).toContain('grant usage on schema beanery to "shop";');
  expect(await json(['migrate', '--grants', 'shop'])).toEqual(grants.trim().split('\n'));
});
