import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import {
  beanery,
  commandFile,
  json,
  linkLibraries,
  manifest,
  output,
  packageIn,
  refusal,
  resultOf,
  startProgram,
  write,
} from './installed.ts';

test('--version and --help answer, and no command at all is a mistake', async () => {
  expect(await output(['--version'])).toBe(manifest.version);
  expect(await refusal(2, [])).toMatch(
    /init[^]*run[^]*check[^]*graph[^]*next[^]*timers[^]*queues[^]*migrate[^]*dashboard/,
  );
  expect(await output(['queues', 'purge', '--help'])).toMatch(/--yes[^]*--store/);
});

test.each([
  ['timer', 'Did you mean timers?'],
  ['init', "missing required argument 'dir'"],
  ['run', "missing required argument 'path'"],
  ['run src --drain soon', 'which is no duration'],
  ['run src --port 80', 'Add --dashboard'],
  ['check src --stor x', 'Did you mean --store?'],
  ['graph src --format dot', 'text, mermaid, json'],
  ['next @daily --count 1.5', 'whole number from 1 to 100000'],
  ['timers lst', "unknown command 'lst'"],
  ['timers --store=', 'must not be empty'],
  ['timers --state asleep', 'waiting, running, paused, failed'],
  ['timers cancel --yes', 'either ids or --component'],
  ['queues purge x --queue mail', 'either ids or --queue'],
  ['nodes all', 'too many arguments'],
  ['migrate --sql --to x', 'cannot be used with'],
  ['dashboard --port 70000', 'from 0 to 65535'],
])('beanery %s is a mistake', async (words, message) => {
  expect(await refusal(2, words.split(' '))).toContain(message);
});

describe('next', () => {
  const FROM = ['--from', '2030-03-29', '--count', '2'];

  test.each([
    [['30 2 * * Sat,Sun', '--timezone', 'Europe/Berlin']],
    [['hour=2', 'minute=30', 'dayOfWeek=Sat, Sun', 'timezone=Europe/Berlin']],
    [[`{ hour: 2, minute: 30, dayOfWeek: 'Sat,Sun', timezone: 'UTC' }`, '-z', 'Europe/Berlin']],
    [['{"cron":"30 2 * * 6,0","timezone":"Europe/Berlin"}']],
  ])('%j gives instants in UTC', async (schedule) => {
    expect(await json(['next', ...schedule, ...FROM])).toEqual([
      '2030-03-30T01:30:00.000Z',
      '2030-03-31T01:30:00.000Z',
    ]);
  });

  test("people see the schedule's time, and their own where it differs", async () => {
    expect((await output(['next', 'hour=9', '-z', '+0530', ...FROM])).split('\n')[1]).toBe(
      'Fri 2030-03-29 09:00:00 +05:30  Fri 2030-03-29 03:30:00 +00:00',
    );
    expect(await output(['next', 'hour=9', ...FROM], { env: { TZ: 'Europe/Berlin' } })).toBe(
      'TIME IN EUROPE/BERLIN\nFri 2030-03-29 09:00:00 +01:00\nSat 2030-03-30 09:00:00 +01:00',
    );
  });

  test('a schedule that has ended says so', async () => {
    expect(await beanery(['next', 'year=2001'])).toEqual({
      code: 0,
      out: '',
      err: 'The schedule has no coming instant.',
    });
  });

  test.each([
    [['hour=25'], '"25"'],
    [['huor=2'], 'Did you mean "hour"?'],
    [['hour=1', 'hour=2'], 'hour twice'],
    [['@daily', '-z', 'Berlin'], 'Europe/Berlin'],
    [['@daily', '--from', 'today'], '--from is "today"'],
  ])('%j is refused', async (args, message) => {
    expect(await refusal(1, ['next', ...args])).toContain(message);
  });

  test.skipIf(process.platform === 'win32')('a reader that leaves early causes no error', async () => {
    const line = '{ "$0" "$1" next "* * * * *" --count 20000 --json; echo "exit $?" >&2; } | head -n 1';
    const { out, err } = await resultOf(startProgram('sh', ['-c', line, process.execPath, commandFile()]));
    expect([out, err]).toEqual(['[', 'exit 0']);
  });
});

describe('init', () => {
  test('the project passes its test and runs, on the copy of Beanery that it holds', async () => {
    const cwd = join(tempDir(), 'My Café');
    expect(await output(['init', cwd])).toContain(`cd '${cwd}'`);
    const { name, scripts, dependencies } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'));
    expect(name).toBe('my-caf');

    mkdirSync(packageIn(cwd), { recursive: true });
    const tarball = dependencies.beanery.replace('file:', '');
    execFileSync('tar', ['-xzf', tarball, '--strip-components=1', '-C', packageIn(cwd)], { cwd });
    linkLibraries(cwd);
    const argumentsOf = (script) => script.split(' ').slice(1);
    write(cwd, { 'test/added.test.ts': "import { test } from 'node:test'; test('added later', () => {});" });
    const tested = await resultOf(startProgram('sh', ['-c', `exec ${scripts.test}`], { cwd }));
    expect(tested).toMatchObject({ code: 0, out: expect.stringMatching(/pass 2$/m) });
    const running = startProgram(process.execPath, [commandFile(cwd), ...argumentsOf(scripts.start)], { cwd });
    expect(await running.waitForLine('Ready')).toBe('Ready: espresso');
  });

  test('--beanery names the dependency, and other files may lie in the folder', async () => {
    const cwd = tempDir();
    write(cwd, { 'src/notes.txt': 'mine' });
    const { files } = await json(['init', '.', '--beanery', '^1.2.0'], { cwd });
    expect(files.join()).not.toContain('vendor');
    expect(JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8')).dependencies).toEqual({ beanery: '^1.2.0' });
  });

  test('it writes nothing if anything is in the way', async () => {
    const cwd = tempDir();
    write(cwd, { 'README.md': 'mine', test: 'a file' });
    symlinkSync('absent', join(cwd, 'tsconfig.json'));
    expect(await refusal(1, ['init', '.'], { cwd })).toContain('would overwrite tsconfig.json, README.md, test.');
    expect(readdirSync(cwd).toSorted()).toEqual(['README.md', 'test', 'tsconfig.json']);
    expect(readFileSync(join(cwd, 'README.md'), 'utf8')).toBe('mine');
  });
});
