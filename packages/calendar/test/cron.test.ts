import { describe, expect, test } from 'vitest';
import { matches, refusalOf } from './matches.ts';

// A Monday.
const FROM = '2027-02-01T00:00:00Z';

describe('a cron line', () => {
  test.each([
    ['30 9 * * *', ['2027-02-01T09:30', '2027-02-02T09:30']],
    [' 15\t30  9 * * ? ', ['2027-02-01T09:30:15', '2027-02-02T09:30:15']],
    ['0 8-14/3 * * *', ['2027-02-01T08:00', '2027-02-01T11:00', '2027-02-01T14:00', '2027-02-02T08:00']],
    ['0 0 */20 * *', ['2027-02-21', '2027-03-01']],
    ['0 0 15,l * *', ['2027-02-15', '2027-02-28', '2027-03-15']],
    ['0 0 * * thu', ['2027-02-04', '2027-02-11']],
    ['0 0 * * 5L', ['2027-02-26', '2027-03-26']],
    ['0 0 * * 7L,FRI#2,1#5', ['2027-02-12', '2027-02-28', '2027-03-12', '2027-03-28', '2027-03-29']],
    ['0 0 * * 0,7,6-7', ['2027-02-06', '2027-02-07', '2027-02-13']],
    ['0 0 * * sat-sun', ['2027-02-06', '2027-02-07', '2027-02-13']],
    ['0 0 * * MON-SUN/3', ['2027-02-04', '2027-02-07', '2027-02-08']],
    ['0 0 * * SUN-SUN', ['2027-02-07', '2027-02-14']],
    ['0 0 3 * FRI', ['2027-02-03', '2027-02-05']],
    ['0 0 31 mar-may *', ['2027-03-31', '2027-05-31', '2028-03-31']],
    ['@yearly', ['2028-01-01']],
    ['@annually', ['2028-01-01']],
    ['@monthly', ['2027-03-01', '2027-04-01']],
    ['@weekly', ['2027-02-07', '2027-02-14']],
    ['@weekdays', ['2027-02-02', '2027-02-03', '2027-02-04', '2027-02-05', '2027-02-08']],
    ['@weekends', ['2027-02-06', '2027-02-07', '2027-02-13']],
    ['@Daily', ['2027-02-02', '2027-02-03']],
    ['@midnight', ['2027-02-02', '2027-02-03']],
    ['@hourly', ['2027-02-01T01:00', '2027-02-01T02:00']],
    ['@minutely', ['2027-02-01T00:01', '2027-02-01T00:02']],
    ['@secondly', ['2027-02-01T00:00:01', '2027-02-01T00:00:02']],
  ])('%j matches %j', (line, expected) => {
    expect(matches(line, FROM, expected.length)).toEqual(expected);
  });

  test('TIMER-04 for 30 February is accepted and never matches', () => {
    expect(matches('0 0 30 2 *', FROM, 1)).toEqual([]);
  });

  test.each([
    ['0 25 * * *', 'cron "0 25 * * *": hour "25" is out of range (0-23).'],
    ['0 0 0 * *', 'dayOfMonth "0" is out of range (1-31 or L).'],
    ['', 'has 0 fields.'],
    ['*/5 * * *', 'has 4 fields.'],
    ['5m', "Every five minutes is '*/5 * * * *'."],
    ['0 0 0 1 1 * 2030', 'has 7 fields.'],
    ['H * * * *', 'minute "H" asks for a random value'],
    ['0 0 * * h(1-5)', 'asks for a random value'],
    ['1H * * * *', 'minute "1H" is not an allowed value'],
    ['*/0 * * * *', 'has a step of 0.'],
    ['1,,2 * * * *', 'has an empty item.'],
    ['0 0 * * FRI-MON', 'dayOfWeek "FRI-MON" is no range from a lower value to a higher one'],
    ['0 0 * * Thursday', 'Did you mean "Thu"?'],
    ['0 0 15W * *', 'dayOfMonth "15W" is not an allowed value'],
    ['0 0 L-2 * *', 'dayOfMonth "L-2" is not an allowed value'],
    ['0 0 * * 1#6', 'dayOfWeek "1#6" is not an allowed value'],
    ['0 0 * * #2', 'dayOfWeek "#2" is not an allowed value'],
    ['@dayly', 'Did you mean "@daily"?'],
    ['@reboot', 'is no macro. The macros are'],
  ])('TIMER-03 %j is refused', (line, message) => {
    expect(refusalOf(line)).toMatch(/^INVALID_SCHEDULE: cron /);
    expect(refusalOf(line)).toContain(message);
  });
});
