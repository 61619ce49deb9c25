import { snapshotSchedule } from '@beanery/calendar';
import { InvalidScheduleError, parseSchedule } from 'beanery/calendar';
import { CronExpressionParser } from 'cron-parser';
import fc from 'fast-check';
import { IANAZone } from 'luxon';
import { expect, test } from 'vitest';

const MINUTE = 60_000;
const DAY = 86_400_000;
const STEP = 5 * MINUTE;
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const someOf = (values, most) => fc.subarray(values, { minLength: 1, maxLength: most });

/** Days on which the clocks change: by an hour, half an hour, two hours or a day, and some at midnight. */
const CHANGES = [
  ['America/New_York', '2031-03-09', '2031-11-02'],
  ['Europe/Dublin', '2029-03-25', '2029-10-28'],
  ['Australia/Lord_Howe', '2028-04-01', '2028-09-30'],
  ['America/Sao_Paulo', '2017-10-15', '2018-02-18'],
  ['America/Havana', '2023-03-12', '2023-11-05'],
  ['Antarctica/Troll', '2022-03-27', '2022-10-30'],
  ['Pacific/Apia', '2011-12-30'],
  ['Pacific/Kwajalein', '1969-09-30'],
].flatMap(([timezone, ...dates]) =>
  dates.map((date) => {
    const zone = IANAZone.create(timezone);
    const instants = upTo((8 * DAY) / STEP).map((step) => Date.parse(date) - 3 * DAY + step * STEP);
    return {
      timezone,
      readings: instants.map((instant) => ({ instant, wall: instant + zone.offset(instant) * MINUTE })),
    };
  }),
);

/** Watches the clock on the wall every five minutes, and applies the rules as the manual words them. */
function watchClock(readings, isMatch, onBothPasses) {
  const fired = new Set();
  const seen = new Set();
  for (const [index, { instant, wall }] of readings.entries()) {
    if (isMatch(wall) && (onBothPasses || !seen.has(wall))) fired.add(instant);
    seen.add(wall);
    const gapStart = index > 0 ? readings[index - 1].wall + STEP : wall;
    for (let into = 0; gapStart + into < wall && !isMatch(wall + into); into += STEP) {
      if (isMatch(gapStart + into)) fired.add(instant + into);
    }
  }
  return [...fired].sort((a, b) => a - b);
}

test('around a change of the clocks, next() agrees with watching the clock, from any instant', () => {
  const cases = fc.record({
    change: fc.nat(CHANGES.length - 1),
    minutes: someOf(
      upTo(12).map((step) => step * 5),
      4,
    ),
    hours: fc.oneof(fc.constant(upTo(24)), someOf([0, 1, 2, 3, 4, 22, 23], 3)),
    weekdays: fc.oneof(fc.constant(upTo(7)), someOf(upTo(7), 4)),
    asCron: fc.boolean(),
    lead: fc.nat(STEP - 1),
  });
  fc.assert(
    fc.property(cases, ({ change, minutes, hours, weekdays, asCron, lead }) => {
      const { timezone, readings } = CHANGES[change];
      const fields = { minute: `${minutes}`, hour: `${hours}`, dayOfWeek: `${weekdays}` };
      const calendar = parseSchedule({
        ...(asCron ? { cron: `${minutes} ${hours} * * ${weekdays}` } : fields),
        timezone,
      });
      const isMatch = (wall) => {
        const date = new Date(wall);
        return (
          minutes.includes(date.getUTCMinutes()) &&
          hours.includes(date.getUTCHours()) &&
          weekdays.includes(date.getUTCDay())
        );
      };
      const fired = watchClock(readings, isMatch, hours.length === 24);
      const wrong = readings
        .slice(1)
        .map(({ instant }) => instant - lead)
        .filter((from) => from < fired.at(-1) && +calendar.next(new Date(from)) !== fired.find((at) => at > from));
      expect(wrong).toEqual([]);
    }),
    { seed: 1, numRuns: 400 },
  );
});

const lengthOfMonth = (date) => new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate();

/** An item of dayOfMonth, with a test of a date. */
const dayItems = fc.oneof(
  fc.integer({ min: 1, max: 31 }).map((day) => [`${day}`, (date) => date.getUTCDate() === day]),
  fc.nat(7).map((back) => [back ? `-${back}` : 'Last', (date) => date.getUTCDate() === lengthOfMonth(date) - back]),
  fc
    .tuple(fc.nat(5), fc.nat(6))
    .map(([week, weekday]) => [
      `${['1st', '2nd', '3rd', '4th', '5th', 'Last'][week]} ${WEEKDAYS[weekday]}`,
      (date) =>
        date.getUTCDay() === weekday &&
        (week === 5 ? date.getUTCDate() + 7 > lengthOfMonth(date) : Math.ceil(date.getUTCDate() / 7) === week + 1),
    ]),
  fc
    .tuple(fc.integer({ min: 1, max: 31 }), fc.integer({ min: 1, max: 31 }))
    .map(([from, to]) => [`${from}-${to}`, (date) => (date.getUTCDate() - from + 31) % 31 <= (to - from + 31) % 31]),
);

test('in any century, the matching days are those that trying every day finds', () => {
  const cases = fc.record({
    days: fc.array(dayItems, { minLength: 1, maxLength: 3 }),
    months: someOf(upTo(12), 12),
    weekday: fc.option(fc.nat(6), { freq: 2 }),
    year: fc.oneof(fc.integer({ min: 1001, max: 9997 }), fc.constantFrom(1899, 1969, 1999, 2099)),
    timezone: fc.constantFrom('UTC', 'UTC+14', 'UTC-12'),
  });
  fc.assert(
    fc.property(cases, ({ days, months, weekday, year, timezone }) => {
      const calendar = parseSchedule({
        dayOfMonth: days.map(([text]) => text).join(),
        month: months.map((month) => month + 1).join(),
        dayOfWeek: weekday ?? '*',
        year: `${year}-${year + 1}`,
        timezone,
      });
      const expected = upTo(731)
        .map((day) => new Date(Date.UTC(year, 0, 1 + day)))
        .filter((date) => date.getUTCFullYear() <= year + 1 && months.includes(date.getUTCMonth()))
        .filter((date) => date.getUTCDay() === weekday || days.some(([, isMatch]) => isMatch(date)))
        .map((date) => date - Number(timezone.slice(3)) * 60 * MINUTE);
      const found = [];
      for (let at = new Date(Date.UTC(1000, 0)); (at = calendar.next(at));) found.push(+at);
      expect(found).toEqual(expected);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("in UTC, a cron line matches what cron-parser's own search finds", () => {
  const lines = fc.tuple(
    fc.constantFrom('0', '*', '*/7', '10-20/3', '59'),
    fc.constantFrom('0', '*', '5/25', '58,59'),
    fc.constantFrom('0', '*', '9-17', '*/5', '23'),
    fc.constantFrom('*', '?', 'L', '1,L', '*/9', '29', '1-31'),
    fc.constantFrom('*', 'FEB', '*/5', '11-12'),
    fc.constantFrom('*', '?', '7', 'MON-FRI', '3L', '2#5', '0-7', '*/2'),
  );
  fc.assert(
    fc.property(lines, fc.integer({ min: 0, max: 4e12 }), (fields, from) => {
      const cron = fields.join(' ');
      const expected = CronExpressionParser.parse(cron, { currentDate: new Date(from), tz: 'UTC' })
        .next()
        .toDate();
      expect(parseSchedule({ cron, timezone: 'UTC' }).next(new Date(from))).toEqual(expected);
    }),
    { seed: 3, numRuns: 200 },
  );
});

test('any input gives a calendar that moves forward, or a coded error that is safe to print', () => {
  const pieces = [
    ...'**--,,//#?LH( \t\u001b.01237',
    '12',
    '31',
    '59',
    '2030',
    '9'.repeat(30),
    'Last',
    '5th ',
    'Mon',
    'Feb',
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
  const field = fc.oneof(
    { weight: 6, arbitrary: text },
    fc.anything({ maxDepth: 1, withBigInt: true, withDate: true }),
  );
  const keys = [
    'second',
    'minute',
    'hour',
    'dayOfMonth',
    'month',
    'dayOfWeek',
    'year',
    'timezone',
    'start',
    'end',
    'cron',
  ];
  const schedules = fc.oneof(
    fc.dictionary(fc.constantFrom(...keys), field, { maxKeys: 2 }),
    fc.tuple(fc.nat(5), text).map(([column, item]) => Array(6).fill('*').with(column, item).join(' ')),
    fc.anything({ maxDepth: 1 }),
  );
  let accepted = 0;
  fc.assert(
    fc.property(schedules, fc.date({ noInvalidDate: true }), (schedule, from) => {
      let calendar;
      try {
        calendar = parseSchedule(schedule);
      } catch (error) {
        return error instanceof InvalidScheduleError && !/\p{Cc}/u.test(error.message);
      }
      accepted++;
      const next = calendar.next(from);
      expect(parseSchedule(JSON.parse(JSON.stringify(snapshotSchedule(schedule)))).next(from)).toEqual(next);
      return next === null || next > from;
    }),
    { seed: 4, numRuns: 5000 },
  );
  expect(accepted).toBeGreaterThan(300);
});
