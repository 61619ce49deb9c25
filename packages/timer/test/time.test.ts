import { eventually, freshStore, onEnd } from '@beanery/test-support';
import { expect, test, vi } from 'vitest';
import { at, deploy, MINUTE } from './support.ts';

const DAY = 1440;

/** A real container whose wall clock is set by hand, while setTimeout runs on as it does when a machine's clock moves. */
async function deployOnWallClock(options) {
  const now = vi.spyOn(Date, 'now').mockReturnValue(at(0).getTime());
  onEnd(() => now.mockRestore());
  const node = await deploy({ real: true, store: await freshStore('sqlite'), ...options });
  let probes = 0;
  return {
    ...node,
    fired: () => node.calls.filter((call) => call.info !== 'probe').map((call) => `${call.scheduled} at ${call.at}`),
    /** Resolves once the store has looked at the new time and all that was due has run. */
    async setClock(minutes, millis = 0) {
      now.mockReturnValue(at(minutes).getTime() + millis);
      await node.timers.createTimer(0, 'probe');
      probes++;
      await eventually(async () => {
        expect(node.seen('info').filter((info) => info === 'probe')).toHaveLength(probes);
        const listed = await node.timers.getTimers();
        expect(listed.filter((timer) => timer.getScheduledTime().getTime() <= Date.now())).toEqual([]);
      });
    },
    jumpUnnoticed: (minutes) => now.mockReturnValue(at(minutes).getTime()),
  };
}

test('Hazard: a delay of 30 days fires after 30 days, with no warning', async () => {
  const warnings = [];
  const warned = (warning) => warnings.push(warning.name);
  process.on('warning', warned);
  onEnd(() => process.off('warning', warned));
  const { timers, fired, setClock, logged } = await deployOnWallClock();
  await timers.createSingleActionTimer('30 days');
  await timers.createSingleActionTimer('30 days', { persistent: false });
  expect(await setClock(0).then(fired)).toEqual([]);
  expect(await setClock(30 * DAY, -1).then(fired)).toEqual([]);
  expect(await setClock(30 * DAY).then(fired)).toEqual(['43200 at 43200', '43200 at 43200']);
  expect([warnings, logged('warn')]).toEqual([[], []]);
});

test.each([true, false])(
  'Hazard: after a night asleep, a 13:00 schedule fires at 13:00 by the wall clock (persistent: %s)',
  async (persistent) => {
    const { fired, setClock, jumpUnnoticed } = await deployOnWallClock({
      schedules: { first: { hour: 13, persistent } },
    });
    expect(await setClock(1).then(fired)).toEqual([]);
    jumpUnnoticed(13 * 60);
    await eventually(() => expect(fired()).toEqual(['780 at 780']));
  },
);

test.each([
  ['once', ['5 at 62']],
  ['skip', []],
  ['all', Array.from({ length: 12 }, (_, index) => `${5 * (index + 1)} at 62`)],
])("Hazard: a clock jump of an hour under a five-minute schedule follows missed: '%s'", async (missed, caughtUp) => {
  const { fired, setClock } = await deployOnWallClock({ schedules: { first: { minute: '*/5', hour: '*', missed } } });
  expect(await setClock(62).then(fired)).toEqual(caughtUp);
  expect(await setClock(65).then(fired)).toEqual([...caughtUp, '65 at 65']);
});

test("TIMER-27 'skip' drops a daily expiration that the clock jumped past, but not one that is a moment late", async () => {
  const { fired, setClock } = await deployOnWallClock({ schedules: { first: { hour: 2, missed: 'skip' } } });
  expect(await setClock(9 * 60).then(fired)).toEqual([]);
  expect(await setClock(DAY + 120, MINUTE / 2).then(fired)).toEqual(['1560 at 1560.5']);
});

test("TIMER-27 'skip' still calls a timer whose interval is shorter than the store's delay", async () => {
  const { timers, fired, setClock } = await deployOnWallClock();
  await timers.createIntervalTimer('1m', 10, { missed: 'skip' });
  expect(await setClock(1, 35).then(fired)).toHaveLength(1);
});

test('Hazard: when the clock steps back or a wake-up comes 2 ms early, each instant fires once and never early', async () => {
  const { timers, fired, setClock } = await deployOnWallClock({ schedules: { first: { minute: '*/5', hour: '*' } } });
  await timers.createIntervalTimer('5m', '5m');
  expect(await setClock(5, -2).then(fired)).toEqual([]);
  expect(await setClock(5).then(fired)).toEqual(['5 at 5', '5 at 5']);
  for (const minutes of [-60, 4, 5, 9]) expect(await setClock(minutes).then(fired)).toHaveLength(2);
  expect(await setClock(10).then(fired)).toEqual(['5 at 5', '5 at 5', '10 at 10', '10 at 10']);
});

test('a clock that steps back during a callback does not repeat its instant', async () => {
  const node = await deployOnWallClock({
    schedules: { first: { minute: '*/5', hour: '*', missed: 'skip' } },
    onTimeout: (timer) => timer.isCalendarTimer() && node.jumpUnnoticed(2),
  });
  node.jumpUnnoticed(5);
  await eventually(async () => expect((await node.timers.getTimers())[0].getScheduledTime()).toEqual(at(10)));
  expect(await node.setClock(6).then(node.fired)).toEqual(['5 at 5']);
});
