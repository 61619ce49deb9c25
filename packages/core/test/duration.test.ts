import { InvalidArgumentError, showDuration, toInstant, toLimit, toMillis } from '@beanery/core';
import fc from 'fast-check';
import { DateTime, Duration } from 'luxon';
import { expect, test } from 'vitest';

const DAY = 86_400_000;
const RUNS = { seed: 20_261, numRuns: 3000 };

test.for([
  [0, 0],
  [1500, 1500],
  [0.1, 1],
  ['250', 250],
  ['250ms', 250],
  ['30s', 30_000],
  [' 5 Minutes ', 300_000],
  ['1h 30m', 5_400_000],
  ['1.5h', 5_400_000],
  ['1.1h', 3_960_000],
  ['2.007s', 2007],
  ['2 weeks', 14 * DAY],
  ['PT5M', 300_000],
  ['p1dt1s', DAY + 1000],
  [{ days: 30 }, 30 * DAY],
  [{ hours: 1.1 }, 3_960_000],
  [Duration.fromObject({ minutes: 2, seconds: 1 }), 121_000],
])('%j is %i ms', ([duration, millis]) => {
  expect(toMillis(duration, 'wait')).toBe(millis);
});

test.for(
  [undefined, null, true, NaN, 5n, '', 'soon', '5 fortnights', '5M', '1h30', '1e3', 'P', 'PT', {}, [], [5], { dais: 1 }]
    .concat([{ days: undefined }, new Date(0), Duration.invalid('broken'), '1s'.repeat(1_000_000)])
    .map((value) => [value]),
)('value %# is no duration, and the error shows how to write one', ([value]) => {
  expect(() => toMillis(value, 'wait')).toThrow(/^wait is .{1,100}, which is no duration\. Write milliseconds/);
});

test.for([-1, '-5s', '-PT1S', { seconds: -1 }])('%j is refused as negative', (value) => {
  expect(() => toMillis(value, 'wait')).toThrow('wait must not be negative');
});

test.for([Infinity, '1001 years', { years: 5000 }])('%o is refused as too long', (value) => {
  expect(() => toMillis(value, 'wait')).toThrow('the limit is 1,000 years');
});

test('only -1 means no limit', () => {
  expect([-1, '-1', 0, '2s'].map((limit) => toLimit(limit, 'limit'))).toEqual([Infinity, Infinity, 0, 2000]);
  expect(() => toLimit(-2, 'limit')).toThrow(InvalidArgumentError);
});

test('a duration counts from now, and an instant stands for itself', () => {
  const whens = ['2s', 7, new Date(7), DateTime.fromMillis(7)];
  expect(whens.map((when) => toInstant(when, 100, 'when'))).toEqual([2100, 107, 7, 7]);
  expect(() => toInstant(new Date(NaN), 0, 'when')).toThrow('when is an invalid date');
  expect(() => toInstant(DateTime.invalid('broken'), 0, 'when')).toThrow('when is an invalid date');
});

test('a duration is shown in its largest unit', () => {
  expect([0, 250, 1500, 600_000, 3 * DAY].map(showDuration)).toEqual(['0 ms', '250 ms', '1.5 s', '10 min', '3 d']);
});

test('words, ISO 8601 and an object agree on any duration', () => {
  const part = fc.nat(999);
  fc.assert(
    fc.property(part, part, part, part, (days, hours, minutes, seconds) => {
      const millis = (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000;
      const forms = [
        `${days} days ${hours}h${minutes}min ${seconds} s`,
        `P${days}DT${hours}H${minutes}M${seconds}S`,
        { days, hours, minutes, seconds },
      ];
      expect(forms.map((form) => toMillis(form, 'wait'))).toEqual([millis, millis, millis]);
    }),
    RUNS,
  );
});

test('any input gives whole milliseconds or a short, coded error', () => {
  const piece = fc.constantFrom(...'P T D H M S W Y ms s m h d - + . , 0 1 9 99999999999999999999 e'.split(' '), ' ');
  const unit = fc.constantFrom('days', 'hours', 'seconds', 'years', 'isLuxonDuration', 'values', '__proto__');
  const input = fc.oneof(
    fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('')),
    fc.array(piece, { maxLength: 8 }).map((pieces) => `P${pieces.join('')}`),
    fc.fullUnicodeString(),
    fc.dictionary(unit, fc.oneof(fc.double(), fc.anything())),
    fc.anything({ withBigInt: true, withDate: true, withMap: true, withNullPrototype: true, withBoxedValues: true }),
  );
  fc.assert(
    fc.property(input, (value) => {
      let millis;
      try {
        millis = toMillis(value, 'wait');
      } catch (error) {
        return error.code === 'INVALID_ARGUMENT' && error.message.length < 600 && !/\p{Cc}/u.test(error.message);
      }
      return Number.isSafeInteger(millis) && millis >= 0 && !Number.isNaN(new Date(Date.now() + millis).getTime());
    }),
    RUNS,
  );
});
