import { InvalidScheduleError, parseSchedule } from 'beanery/calendar';
import { describe, expect, test } from 'vitest';
import { matches, refusalOf } from './matches.ts';

// 2027-02-01 is a Monday, in a February of 28 days.
const FROM = '2027-02-01T00:00:00Z';

describe('a calendar expression', () => {
  test.each([
    [{}, ['2027-02-02', '2027-02-03']],
    [{ hour: 9, minute: '05' }, ['2027-02-01T09:05', '2027-02-02T09:05']],
    [{ second: '20/25' }, ['2027-02-01T00:00:20', '2027-02-01T00:00:45', '2027-02-02T00:00:20']],
    [{ hour: '*/11' }, ['2027-02-01T11:00', '2027-02-01T22:00', '2027-02-02']],
    [{ hour: '7/0' }, ['2027-02-01T07:00', '2027-02-02T07:00']],
    [{ hour: '23-1' }, ['2027-02-01T01:00', '2027-02-01T23:00', '2027-02-02']],
    [{ dayOfWeek: ' sat - MON ,6' }, ['2027-02-06', '2027-02-07', '2027-02-08', '2027-02-13']],
    [{ dayOfWeek: '7-0' }, ['2027-02-07', '2027-02-14']],
    [{ dayOfMonth: 31 }, ['2027-03-31', '2027-05-31']],
    [{ dayOfMonth: 'Last' }, ['2027-02-28', '2027-03-31']],
    [{ dayOfMonth: -2 }, ['2027-02-26', '2027-03-29']],
    [{ dayOfMonth: '-2--1' }, ['2027-02-26', '2027-02-27', '2027-03-29']],
    [{ dayOfMonth: '28-2' }, ['2027-02-02', '2027-02-28', '2027-03-01']],
    [{ dayOfMonth: '31-2' }, ['2027-02-02', '2027-03-01', '2027-03-02', '2027-03-31']],
    [{ dayOfMonth: '30-Last' }, ['2027-03-30', '2027-03-31', '2027-04-30']],
    [{ dayOfMonth: '2nd Wed, Last Thu' }, ['2027-02-10', '2027-02-25', '2027-03-10']],
    [{ dayOfMonth: '5th Mon' }, ['2027-03-29', '2027-05-31']],
    [{ dayOfMonth: '27-5th Mon' }, ['2027-03-27', '2027-03-28', '2027-03-29', '2027-05-27']],
    [{ dayOfMonth: 3, dayOfWeek: 'Fri' }, ['2027-02-03', '2027-02-05', '2027-02-12']],
    [{ dayOfMonth: 3, dayOfWeek: '0-7' }, ['2027-02-03', '2027-03-03']],
    [{ dayOfMonth: 1, month: 'Dec-Jan' }, ['2027-12-01', '2028-01-01', '2028-12-01']],
    [{ dayOfMonth: 29, month: 2, year: '2096-2104' }, ['2096-02-29', '2104-02-29']],
    [{ dayOfMonth: '5th Mon', month: 'Feb' }, ['2044-02-29', '2072-02-29']],
    [{ dayOfMonth: 1, month: 1, year: '9999, 2030' }, ['2030-01-01', '9999-01-01']],
  ])('%j matches %j', (schedule, expected) => {
    expect(matches(schedule, FROM, expected.length)).toEqual(expected);
  });

  test.each([
    { dayOfMonth: 30, month: 'Feb' },
    { dayOfMonth: 31, month: '4,6,9,11', timezone: 'America/New_York' },
    { dayOfMonth: 29, month: 2, year: 2100 },
    { year: 2026 },
    { start: '2030-01-02', end: '2030-01-01' },
  ])('TIMER-04 %j is accepted and never matches', (schedule) => {
    expect(matches(schedule, FROM, 1)).toEqual([]);
  });

  test('gives the first match strictly after any Date', () => {
    const everySecond = { second: '*', minute: '*', hour: '*' };
    expect(matches(everySecond, '2027-02-01T00:00:00.999Z', 1)).toEqual(['2027-02-01T00:00:01']);
    expect(matches(everySecond, '1969-12-31T23:59:58.500Z', 2)).toEqual(['1969-12-31T23:59:59', '1970-01-01']);
    expect(matches({}, -8.64e15, 1)).toEqual(['1000-01-01']);
    expect(matches({}, '9999-12-30T12:00:00Z', 2)).toEqual(['9999-12-31']);
    expect(matches({ timezone: 'Europe/Berlin' }, 8.64e15, 1)).toEqual([]);
  });

  test.each([new Date(NaN), '2027-02-01', 5, undefined])('refuses to search from %s', (after) => {
    expect(() => parseSchedule({}).next(after)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  });
});

describe('a bad schedule', () => {
  test.each([
    [{ hour: 25 }, 'hour "25" is out of range (0-23).'],
    [{ minute: '5, 10-60' }, 'minute "60" is out of range (0-59).'],
    [{ second: 1.5 }, 'second "1.5" is not an allowed value (0-59).'],
    [{ minute: '*/90' }, 'minute "*/90" has a step that is out of range (0-59).'],
    [{ minute: '1-30/2' }, 'minute "1-30/2" is no increment.'],
    [{ month: '*/2' }, 'month "*/2" has an increment, which only second, minute and hour take.'],
    [{ hour: '1,*' }, 'hour "1,*" has a * that does not stand alone.'],
    [{ hour: '1,2,' }, 'hour "1,2," has an empty item.'],
    [{ hour: '1-' }, 'hour "1-" has a range with no end.'],
    [{ hour: ' ' }, 'hour "" is empty.'],
    [{ dayOfWeek: 'Monday' }, 'dayOfWeek "Monday" is not an allowed value (0-7 or Sun-Sat). Did you mean "Mon"?'],
    [{ month: 'Sept' }, 'Did you mean "Sep"?'],
    [{ dayOfMonth: 'Last Friday' }, 'Did you mean "Last Fri"?'],
    [{ dayOfMonth: '6th Mon' }, 'dayOfMonth "6th Mon" is not an allowed value'],
    [{ dayOfMonth: -8 }, 'dayOfMonth "-8" is out of range'],
    [{ year: 27 }, 'year "27" is out of range (1000-9999).'],
    [{ hours: 2 }, 'A schedule has no field "hours". Did you mean "hour"?'],
    [{ hour: null }, 'hour must be a string or a number, not null.'],
    [{ hour: [1, 2] }, 'hour must be a string or a number, not an array.'],
    [{ hour: '1,'.repeat(600) }, 'hour has 1200 characters; the limit is 1000.'],
    [{ hour: '\u001b[31m' }, 'hour "\\u001b[31m"'],
    [{ cron: '@daily', hour: 2 }, 'A schedule has both cron and hour.'],
    [new Date(0), 'A schedule is a cron line or an object'],
    [undefined, 'A schedule is a cron line or an object'],
  ])('TIMER-03 is refused with its field, value and remedy (%#)', (schedule, message) => {
    expect(() => parseSchedule(schedule)).toThrow(InvalidScheduleError);
    expect(refusalOf(schedule)).toMatch(/^INVALID_SCHEDULE: /);
    expect(refusalOf(schedule)).toContain(message);
  });
});
