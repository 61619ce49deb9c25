import { snapshotSchedule } from '@beanery/calendar';
import { parseSchedule } from 'beanery/calendar';
import { DateTime } from 'luxon';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { matches, refusalOf } from './matches.ts';

afterEach(() => vi.unstubAllEnvs());

describe('daylight saving', () => {
  // London skips 01:00-02:00 on 2027-03-28 and repeats it on 2027-10-31, both at 01:00 UTC.
  const london = (fields) => ({ ...fields, timezone: 'Europe/London' });

  test('a skipped time fires later by the length of the gap, wherever the search began', () => {
    for (const from of ['2027-03-27T12:00Z', '2027-03-28T00:59:59Z', '2027-03-28T01:19:59Z']) {
      expect(matches(london({ hour: 1, minute: 20 }), from, 2)).toEqual(['2027-03-28T01:20', '2027-03-29T00:20']);
    }
  });

  test('a regular match after the gap stands for a skipped one', () => {
    // Lord Howe goes from 02:00 to 02:30, so 02:20 would fire at 02:50, after the regular 02:40.
    const schedule = { hour: 2, minute: '20,40', timezone: 'Australia/Lord_Howe' };
    expect(matches(schedule, '2027-10-02T12:00Z', 2)).toEqual(['2027-10-02T15:40', '2027-10-03T15:20']);
  });

  test('a repeated time fires on the first pass only', () => {
    const schedule = london({ cron: '20 1 * * *' });
    expect(matches(schedule, '2027-10-30T12:00Z', 2)).toEqual(['2027-10-31T00:20', '2027-11-01T01:20']);
    expect(matches(schedule, '2027-10-31T01:10Z', 1)).toEqual(['2027-11-01T01:20']);
  });

  test.each(['*', '0-23', '*/1'])('hour %j fires on both passes', (hour) => {
    const expected = ['2027-10-31T00:20', '2027-10-31T01:20', '2027-10-31T02:20'];
    expect(matches(london({ hour, minute: 20 }), '2027-10-31T00:00Z', 3)).toEqual(expected);
  });

  test('the second pass counts even when it is the last match of all', () => {
    const schedule = { hour: '*', minute: 30, dayOfMonth: 17, month: 2, year: 2018, timezone: 'America/Sao_Paulo' };
    expect(matches(schedule, '2018-02-18T01:00Z', 3)).toEqual(['2018-02-18T01:30', '2018-02-18T02:30']);
  });

  test('a whole skipped day fires a day later', () => {
    const schedule = { hour: 12, dayOfMonth: 30, timezone: 'Pacific/Apia' };
    expect(matches(schedule, '2011-12-01T00:00Z', 2)).toEqual(['2011-12-30T22:00', '2012-01-29T22:00']);
  });
});

describe('a zone', () => {
  test.each([
    [' asia/kathmandu ', '2027-07-01T06:15'],
    ['CET', '2027-07-01T10:00'],
    ['UTC+2', '2027-07-01T10:00'],
    ['-03:30', '2027-07-01T15:30'],
  ])('%j has noon at %s UTC', (timezone, expected) => {
    expect(matches({ hour: 12, timezone }, '2027-07-01T00:00Z', 1)).toEqual([expected]);
  });

  test.each([
    ['Europe/Berln', 'timezone "Europe/Berln" is unknown. Did you mean "Europe/Berlin"?'],
    ['new york', 'Did you mean "America/New_York"?'],
    ['BST', 'timezone "BST" is ambiguous. Name a place, such as "Europe/London".'],
    ['local', 'is unknown.'],
    ['', 'is unknown.'],
    ['UTC+25', 'is unknown.'],
    [2, 'timezone must be a string, not 2.'],
  ])('%j is refused', (timezone, message) => {
    expect(refusalOf({ timezone })).toContain(message);
  });

  test("is the process's by default, resolved once", () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const calendar = parseSchedule('0 12 * * *');
    vi.stubEnv('TZ', 'Europe/Paris');
    expect(calendar.next(new Date('2027-07-01T00:00Z'))).toEqual(new Date('2027-07-01T03:00Z'));
    expect(snapshotSchedule('@daily')).toEqual({ cron: '@daily', timezone: 'Europe/Paris' });
  });

  test.each(['', 'JST-9', 'Nowhere/Land', ':UTC'])("agrees with the process's own dates under TZ=%j", (zone) => {
    vi.stubEnv('TZ', zone);
    expect(parseSchedule({ hour: 12 }).next(new Date()).getHours()).toBe(12);
  });
});

describe('start and end', () => {
  test('TIMER-04 both are inclusive', () => {
    const schedule = { start: new Date('2027-02-03T00:00Z'), end: '2027-02-04T00:00:00Z' };
    expect(matches(schedule, '2027-01-01', 5)).toEqual(['2027-02-03', '2027-02-04']);
    const narrower = { start: '2027-02-03T00:00:00.001Z', end: '2027-02-04T23:59:59.999Z' };
    expect(matches(narrower, '2027-01-01', 5)).toEqual(['2027-02-04']);
  });

  test("text with no offset is in the schedule's zone, and a date alone ends with its day", () => {
    const schedule = { hour: 20, timezone: 'Asia/Tokyo', start: '2027-02-03 20:00', end: '2027-02-04' };
    expect(matches(schedule, '2027-01-01', 5)).toEqual(['2027-02-03T11:00', '2027-02-04T11:00']);
  });

  test.each(['tomorrow', '10:00', '01/02/2027', '2027-02-30', new Date(NaN), 5, null])('%s is refused', (start) => {
    expect(refusalOf({ start })).toMatch(/^INVALID_SCHEDULE: start is .* ISO 8601/);
  });
});

describe('a snapshot', () => {
  test('TIMER-05 is plain JSON that keeps the fields as given, and later edits change nothing', () => {
    const given = { timezone: ' CET ', dayOfWeek: 'mon - fri', hour: 9, minute: undefined, start: new Date(0) };
    const snapshot = snapshotSchedule({ ...given, end: DateTime.fromMillis(8.64e15, { zone: 'utc' }) });
    given.start.setTime(5);
    expect(JSON.stringify(snapshot)).toBe(
      '{"hour":9,"dayOfWeek":"mon - fri","timezone":"CET","start":"1970-01-01T00:00:00.000Z","end":"+275760-09-13T00:00:00.000Z"}',
    );
    expect(snapshotSchedule(snapshot)).toStrictEqual(snapshot);
  });

  test('is checked', () => {
    expect(() => snapshotSchedule({ hour: 24 })).toThrow('hour "24" is out of range');
    expect(() => snapshotSchedule({ timezone: 'Nowhere' })).toThrow('is unknown');
  });
});
