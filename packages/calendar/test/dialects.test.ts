import { snapshotSchedule } from '@beanery/calendar';
import { parseSchedule } from 'beanery/calendar';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { matches, refusalOf } from './matches.ts';

// A Tuesday.
const FROM = '2030-01-01T00:00:00Z';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['crontab', '0 0 */2 * 1', ['2030-01-07', '2030-01-21', '2030-02-11']],
  ['crontab', '0 0 1-31/2 * 5', ['2030-01-03', '2030-01-04', '2030-01-05']],
  ['crontab', '0 0 1-7 * */7', ['2030-01-06', '2030-02-03']],
  ['crontab', '0 0 ? * sat-sun', ['2030-01-05', '2030-01-06', '2030-01-12']],
  ['crontab', '*/90 * * * *', ['2030-01-01T01:00', '2030-01-01T02:00']],
  ['crontab', '@Weekly', ['2030-01-06', '2030-01-13']],
  ['spring', '0 0 9 1-7 * MON', ['2030-01-07T09:00', '2030-02-04T09:00']],
  ['spring', '0 0 0 * * */2', ['2030-01-02', '2030-01-04', '2030-01-06', '2030-01-07']],
  ['spring', '0 0 0 ? * SUN-TUE', ['2030-01-06', '2030-01-07', '2030-01-08', '2030-01-13']],
  ['spring', '0 0 0 * * 5L,1#1', ['2030-01-07', '2030-01-25']],
  ['spring', '0 0 0 L-3 * *', ['2030-01-28', '2030-02-25']],
  ['spring', '@hourly', ['2030-01-01T01:00']],
  ['quartz', '0 0 12 1/1 * ? *', ['2030-01-01T12:00', '2030-01-02T12:00']],
  ['quartz', '0 0 0 ? * 6L', ['2030-01-25', '2030-02-22']],
  ['quartz', '0 0 0 ? * l', ['2030-01-05', '2030-01-12']],
  ['quartz', '0 0 0 ? * WED#5', ['2030-01-30', '2030-05-29']],
  ['quartz', '0 0 0 1W 6 ?', ['2030-06-03', '2031-06-02', '2032-06-01']],
  ['quartz', '0 0 0 31W 3-5 ?', ['2030-03-29', '2030-05-31']],
  ['quartz', '0 0 0 L-30 * ?', ['2030-03-01', '2030-05-01']],
  ['quartz', '0 0 21-3/2 2 * ?', ['2030-01-02T01:00', '2030-01-02T03:00', '2030-01-02T21:00']],
  ['quartz', '0 /20 0 ? * FRI-MON', ['2030-01-04', '2030-01-04T00:20']],
  ['quartz', '0 0 0 1 1 ? */25', ['2045-01-01', '2070-01-01']],
  ['aws', '0 10 * * ? *', ['2030-01-01T10:00', '2030-01-02T10:00']],
  ['aws', ' cron(0 18 ? * 6-2 *) ', ['2030-01-04T18:00', '2030-01-05T18:00', '2030-01-06T18:00']],
  ['aws', 'cron(15 10 LW 3 ? 2030,2032)', ['2030-03-29T10:15', '2032-03-31T10:15']],
])('in %s, %j matches %j', (dialect, cron, expected) => {
  expect(matches({ cron, dialect }, FROM, expected.length)).toEqual(expected);
});

test("a line of AWS is in UTC unless it names a zone, and others are in the process's", () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const hourOf = (schedule) => parseSchedule(schedule).next(new Date(FROM)).getUTCHours();
  expect(hourOf({ cron: '0 10 * * ? *', dialect: 'aws' })).toBe(10);
  expect(hourOf({ cron: '0 10 * * ? *', dialect: 'aws', timezone: 'Europe/Berlin' })).toBe(9);
  expect(hourOf({ cron: '0 0 10 * * ?', dialect: 'quartz' })).toBe(1);
});

test('a snapshot has a dialect only where one was given', () => {
  const stored = (dialect) => JSON.stringify(snapshotSchedule({ timezone: 'UTC', dialect, cron: '@daily' }));
  expect(stored('spring')).toBe('{"cron":"@daily","dialect":"spring","timezone":"UTC"}');
  expect(stored(undefined)).toBe('{"cron":"@daily","timezone":"UTC"}');
});

test.each([
  ['crontab', '0 0 9 * * *', 'it has 6 fields, but must be "minute hour dayOfMonth month dayOfWeek".'],
  ['crontab', '0 0 L * *', 'It can be read with no dialect.'],
  ['crontab', '0 22-2 * * *', 'Write "22-23,0-2".'],
  ['crontab', '0 2 * * * backup', 'write "0 2 * * *"'],
  ['crontab', '@dayly', 'Did you mean "@daily"?'],
  ['spring', '0 9 * * *', "It can be read with dialect: 'crontab'"],
  ['spring', '0 0 ? * * *', 'hour "?" is not an allowed value'],
  ['spring', '0 0 0 * * L', 'dayOfWeek "L" is not an allowed value'],
  ['quartz', '0 0 9 * * 2-6', 'Write ? for dayOfMonth.'],
  ['quartz', '0 0 9 1 * *', 'Write ? for dayOfWeek.'],
  ['quartz', '0 0 9 ? * ?', 'Write * for dayOfMonth.'],
  ['quartz', '0 0 9 1 * MON', 'use two schedules'],
  ['quartz', '0 0 9 ? * 0', 'dayOfWeek "0" is out of range (1-7, where 1 is Sunday'],
  ['quartz', '0 0 9 ? * 2#6', 'After # comes 1 to 5.'],
  ['quartz', '0 0 9 L-31 * ?', 'dayOfMonth "L-31" is not an allowed value'],
  ['quartz', '0 0/90 * * * ?', 'Use an interval timer.'],
  ['quartz', '0 0/0 * * * ?', 'has a step of 0.'],
  ['quartz', '0 0 0 1 1 ? 2040-2030', 'year "2040-2030" is no range'],
  ['quartz', '@daily', 'has no macros'],
  ['aws', '0 9 ? * 3#1,6#3 *', 'Use one schedule for each item.'],
  ['aws', '0 9 * * ? 2200', 'year "2200" is out of range (1970-2199).'],
  ['aws', '0 9, * * ? *', 'has an empty item'],
  ['aws', 'rate(1 day)', 'is an interval'],
  ['Quartz', '@daily', 'dialect must be one of crontab, spring, quartz, aws, not "Quartz".'],
  ['constructor', '@daily', 'dialect must be one of'],
  [null, '@daily', 'dialect must be one of'],
])('in %s, %j is refused', (dialect, cron, message) => {
  expect(refusalOf({ cron, dialect })).toMatch(/^INVALID_SCHEDULE: /);
  expect(refusalOf({ cron, dialect })).toContain(message);
});

const DAY = 86_400_000;
const between = (min, max) => fc.integer({ min, max });
const DAYS = Array.from({ length: 731 }, (_, day) => new Date(Date.UTC(2031, 0, 1 + day)));
const monthOf = Object.fromEntries(
  DAYS.map((day) => [+day, DAYS.filter((other) => Math.abs(other - day) < 32 * DAY && sameMonth(other, day))]),
);

function sameMonth(one, other) {
  return one.getUTCMonth() === other.getUTCMonth();
}

/** Looks through the month for the Monday to Friday that is least far from `target`. */
function isNearestWeekday(day, target) {
  const weekdays = monthOf[+day].filter((each) => each.getUTCDay() % 6 !== 0);
  return target !== undefined && weekdays.sort((a, b) => Math.abs(a - target) - Math.abs(b - target))[0] === day;
}

/** A range with a step, and the values that counting through it finds. */
const ranges = (min, max, wraps) =>
  fc.tuple(between(min, max), between(min, max), between(1, 4)).map(([one, other, step]) => {
    const [from, to] = wraps || one <= other ? [one, other] : [other, one];
    const passed = [from];
    while (passed.at(-1) !== to) passed.push(passed.at(-1) === max ? min : passed.at(-1) + 1);
    return [`${from}-${to}/${step}`, passed.filter((_, index) => index % step === 0)];
  });

/** A text for dayOfMonth, with a test of a day. */
const dates = ({ wraps, relative }) =>
  fc.oneof(
    ranges(1, 31, wraps).map(([text, values]) => [text, (day) => values.includes(day.getUTCDate())]),
    between(1, 9).map((step) => [`*/${step}`, (day) => (day.getUTCDate() - 1) % step === 0]),
    ...(relative
      ? [
          between(0, 30).map((back) => [back ? `L-${back}` : 'L', (day) => monthOf[+day].at(-1 - back) === day]),
          between(1, 31).map((date) => [`${date}W`, (day) => isNearestWeekday(day, monthOf[+day][date - 1])]),
          fc.constant(['LW', (day) => isNearestWeekday(day, monthOf[+day].at(-1))]),
        ]
      : []),
  );

const weekdays = ({ wraps, relative, sunday }) => {
  const namesakes = (day, number) => monthOf[+day].filter((each) => each.getUTCDay() + sunday === number);
  const number = between(sunday, sunday + 6);
  return fc.oneof(
    ranges(sunday, sunday + 6, wraps).map(([text, values]) => [
      text,
      (day) => values.includes(day.getUTCDay() + sunday),
    ]),
    ...(relative
      ? [
          number.map((value) => [`${value}L`, (day) => namesakes(day, value).at(-1) === day]),
          fc
            .tuple(number, between(1, 5))
            .map(([value, nth]) => [`${value}#${nth}`, (day) => namesakes(day, value)[nth - 1] === day]),
        ]
      : []),
  );
};

const OPEN = ['?', () => true];
const QUARTZ = { wraps: true, relative: true, sunday: 1, oneDayField: true };

test.each([
  ['crontab', { sunday: 0, either: true }, (fields) => `0 0 ${fields}`],
  ['spring', { sunday: 0, relative: true }, (fields) => `0 0 0 ${fields}`],
  ['quartz', QUARTZ, (fields) => `0 0 0 ${fields} 2031-2032`],
  ['aws', QUARTZ, (fields) => `cron(0 0 ${fields} *)`],
])('in %s, the matching days are those that trying every day finds', (dialect, traits, lineOf) => {
  const dayFields = traits.oneDayField
    ? fc.oneof(fc.tuple(dates(traits), fc.constant(OPEN)), fc.tuple(fc.constant(OPEN), weekdays(traits)))
    : fc.tuple(dates(traits), weekdays(traits));
  fc.assert(
    fc.property(dayFields, ranges(1, 12, traits.wraps), ([[date, isDate], [weekday, isWeekday]], [month, months]) => {
      const cron = lineOf(`${date} ${month} ${weekday}`);
      const either = traits.either && date[0] !== '*';
      const expected = DAYS.filter((day) => months.includes(day.getUTCMonth() + 1))
        .filter((day) => (either ? isDate(day) || isWeekday(day) : isDate(day) && isWeekday(day)))
        .map((day) => day.toISOString().slice(0, 10));
      expect(matches({ cron, dialect, end: '2032-12-31' }, '2030-12-31T12:00Z', Infinity)).toEqual(expected);
    }),
    { seed: 5, numRuns: 100 },
  );
});

test('any text in any dialect gives a calendar, or a coded error that is safe to print', () => {
  const pieces = [...'**--,/#?LW()@ \u001b0137', '31', '2030', '9'.repeat(30), 'Sun', 'Feb'];
  const item = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
  const lines = { crontab: '* * * * *', spring: '* * * * * *', quartz: '* * * * * ? *', aws: '* * ? * * *' };
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(lines)), fc.nat(6), item, (dialect, column, text) => {
      const cron = lines[dialect].split(' ').toSpliced(column, 1, text).join(' ');
      expect(refusalOf({ cron, dialect })).toMatch(/^accepted$|^INVALID_SCHEDULE: \P{Cc}+$/u);
    }),
    { seed: 6, numRuns: 300 },
  );
});
