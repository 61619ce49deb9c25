import { freshStore, onEnd, recordingLogger, STORES } from '@beanery/test-support';
import { Schedule, Singleton } from 'beanery';
import { startTimerService } from 'beanery/timer';
import { describe, expect, test } from 'vitest';
import { at, coded, deploy, start } from './support.ts';

const DAY = 24 * 60;
/** On Mondays, at 00:10. With no dialect it would fire in February, ten seconds past each hour. */
const MONDAYS = { cron: '10 0 ? * 2 *', dialect: 'aws' };

const configuring = (first) => ({ config: { beanery: { components: { Owner: { methods: { first } } } } } });

describe.each(STORES)('on %s', (kind) => {
  test('timers keep their dialect over a restart', async () => {
    const options = { store: await freshStore(kind), schedules: { first: MONDAYS } };
    const before = await deploy(options);
    await before.timers.createCalendarTimer(MONDAYS);
    await before.container.stop();

    const { container, timers, seen, logged } = await deploy(options);
    await container.advance('8 days');
    expect(seen('at')).toEqual([10, 10, 7 * DAY + 10, 7 * DAY + 10]);
    const schedules = (await timers.getTimers()).map((timer) => timer.getSchedule());
    expect(schedules).toStrictEqual(Array(2).fill({ ...MONDAYS, timezone: 'UTC' }));
    expect([...before.logged('warn'), ...logged('warn')]).toEqual([]);
  });

  test('a change of dialect alone replaces a stored @Schedule', async () => {
    const store = await freshStore(kind);
    const nextIn = async (dialect) => {
      const { container, timers } = await deploy({ store, schedules: { first: { cron: '0 5 0 ? * 2', dialect } } });
      const next = (await timers.getTimers())[0].getNextTimeout();
      await container.stop();
      return next;
    };
    expect([await nextIn(undefined), await nextIn('quartz')]).toEqual([at(DAY + 5), at(5)]);
  });

  test('a stored schedule with a dialect that this node does not know is kept as failed, and is not called', async () => {
    const store = await freshStore(kind);
    const before = await deploy({ store });
    await before.timers.createCalendarTimer(MONDAYS);
    const details = { scheduledAt: +at(10), schedule: { ...MONDAYS, dialect: 'other', timezone: 'UTC' } };
    const table = kind === 'sqlite' ? 'beanery_work' : 'beanery.work';
    await before.db.query(`update ${table} set details = $1`, [JSON.stringify(details)]);
    await before.container.stop();

    const { container, timers, calls } = await deploy({ store });
    await container.advance('1 day');
    expect(calls).toEqual([]);
    expect((await timers.getFailedTimers())[0].getError()).toContain('dialect must be one of');
  });
});

describe('a line with no dialect', () => {
  test.each([
    ['0 10 * * ? *', "add dialect: 'aws'"],
    ['0 18 ? * 2-6 *', "add dialect: 'aws'"],
    ['0 0 12 ? * 2-6', "Add dialect: 'quartz' or dialect: 'spring'"],
    ['0 0 12 ? * 6#3', "Add dialect: 'quartz'"],
    ['0 0 12 * * */2', "Spring counts them from Monday. Add dialect: 'spring'"],
    ['0 0 9 1-7 * MON', "add dialect: 'spring'"],
    ['0 9 8-14 * MON', "MON#1. To keep this reading, add dialect: 'crontab'"],
    ['0 0 */2 * 1', "add dialect: 'crontab'"],
    ['*/90 * * * *', "interval timer. To keep this reading, add dialect: 'crontab'"],
    ['0 0 0 1 */18 *', "interval timer. To keep this reading, add dialect: 'spring'"],
    ['0 */36 L * *', 'write that value alone'],
  ])('%j gets one warning as a @Schedule', async (cron, remedy) => {
    const { logged } = await deploy({ schedules: { first: { cron } } });
    expect(logged('warn')).toEqual([
      expect.stringMatching(/^Owner\.first: .* It fires next at \S+ and then at \S+\. /),
    ]);
    expect(logged('warn')[0]).toMatch(new RegExp(remedy));
  });

  test('gets no warning if it is ordinary', async () => {
    const { timers, logged } = await deploy();
    const fiveFields = ['* * * * *', '*/15 9-17 * * 1-5', '*/7 * * * *', '*/60 */24 * */12 *', '0 0 1,15 * 5'];
    const sixFields = ['*/5 * * * * *', '0 0 9 * * 1-5', '0 0 9 ? * MON-FRI', '0 0 9 ? * 1-7', '0 0 9 1/5 * ?'];
    const others = [
      '@daily',
      '0 0 L * *',
      '0 0 * * 5L',
      '0 0 ? * 1',
      '0 0 * * */2',
      {},
      { hour: 9, minute: undefined },
    ];
    for (const schedule of [...fiveFields, ...sixFields, ...others]) await timers.createCalendarTimer(schedule);
    await timers.createCalendarTimer({ cron: '*/90 * * * *', dialect: 'crontab' });
    expect(logged('warn')).toEqual([]);
  });

  test('keeps its reading in createCalendarTimer, which warns once for each kind of mistake', async () => {
    const { timers, logged } = await deploy();
    const first = await timers.createCalendarTimer({ cron: '0 10 * * ? *', timezone: 'Europe/Berlin' });
    for (let hour = 0; hour < 24; hour++) await timers.createCalendarTimer(`0 ${hour} * * ? *`);
    await timers.createCalendarTimer('*/90 * * * *');
    expect(first.getNextTimeout()).toEqual(at(10));
    expect(logged('warn')).toEqual([
      expect.stringMatching(
        /^A timer of Owner: .*second first.* 2030-01-07T01:10:00\+01:00 and then at 2030-01-07T02:10/,
      ),
      expect.stringContaining('minute "*/90" matches only its first value'),
    ]);
  });

  test('is warned of by the standalone service, which takes a dialect too', async () => {
    const logger = recordingLogger();
    const clock = { now: () => +at(0), at: () => ({ cancel() {} }) };
    const timers = await startTimerService({ owner: 'mail', store: 'sqlite::memory:', logger, clock, onTimeout() {} });
    onEnd(() => timers.stop());
    expect((await timers.createCalendarTimer(MONDAYS)).getNextTimeout()).toEqual(at(10));
    await timers.createCalendarTimer(MONDAYS.cron);
    expect(logger.lines.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
      expect.stringContaining("dialect: 'aws'"),
    ]);
  });
});

describe('a schedule with no time', () => {
  test('is refused if its cron is undefined', async () => {
    const refusal = { code: 'DEPLOYMENT_FAILED', message: expect.stringContaining('Owner.first: cron is undefined') };
    await expect(deploy({ schedules: { first: { cron: undefined } } })).rejects.toMatchObject(refusal);
    await expect(deploy(configuring({ schedule: { cron: undefined } }))).rejects.toMatchObject(refusal);
    const { timers } = await deploy();
    await expect(timers.createCalendarTimer({ cron: undefined })).rejects.toEqual(coded('INVALID_SCHEDULE'));
  });

  test.each([
    [{ schedules: { first: { hour: undefined } } }, 'has no value for hour, and is read as every midnight'],
    [configuring({ schedule: { timezone: 'UTC' } }), 'names no time, and is read as every midnight'],
  ])('otherwise fires at midnight, with a warning (%#)', async (options, warning) => {
    const { timers, logged } = await deploy(options);
    expect((await timers.getTimers())[0].getNextTimeout()).toEqual(at(DAY));
    expect(logged('warn')).toEqual([expect.stringContaining(warning)]);
  });
});

describe('the configuration', () => {
  test.each([
    [{ cron: MONDAYS.cron }, { dialect: 'aws' }],
    [{ cron: '0 0 * * ? *', dialect: 'aws' }, { schedule: MONDAYS.cron }],
    [{ cron: '0 0 * * ? *', dialect: 'aws' }, { schedule: { cron: MONDAYS.cron } }],
    [{ cron: '@daily', dialect: 'spring' }, { schedule: MONDAYS }],
    [{ cron: '@daily', dialect: 'spring' }, { schedule: { minute: 10 } }],
    [{ cron: '@daily', dialect: 'spring' }, { interval: '10 minutes' }],
  ])('over %j, %j gives the meant time', async (first, settings) => {
    const { timers, logged } = await deploy({ schedules: { first }, ...configuring(settings) });
    expect((await timers.getTimers())[0].getNextTimeout()).toEqual(at(10));
    expect(logged('warn')).toEqual([]);
  });

  test('a dialect with no cron line to read is warned of, and an unknown one is refused', async () => {
    const schedules = { first: { hour: 1 } };
    const { logged } = await deploy({ schedules, ...configuring({ dialect: 'aws' }) });
    expect(logged('warn')).toEqual([expect.stringContaining('dialect has no effect')]);
    await expect(deploy({ schedules, ...configuring({ dialect: 'jenkins' }) })).rejects.toThrow(/first\.dialect/);
  });

  test("Spring's - disables a schedule in that dialect", async () => {
    @Singleton
    class Reports {
      runs = 0;
      @Schedule('${reports.cron}', { dialect: 'spring' }) nightly() {
        this.runs++;
      }
    }
    const runsWith = async (cron) => {
      const { container } = await start({ components: [Reports], config: { reports: { cron } } });
      await container.advance('1 day');
      return container.get(Reports).runs;
    };
    expect([await runsWith('0 0 2 * * *'), await runsWith('-')]).toEqual([1, 0]);
  });
});
