import { type DayRule, daysBetween, lastWeekday, type MonthShape, nthWeekday } from './field-set.ts';
import { badValue, DAY_OF_MONTH, DAY_OF_WEEK, readValue, valueOfName } from './field.ts';

/** The date that one end of a range stands for in a month; undefined for a fifth weekday that the month lacks. */
type Day = (month: MonthShape) => number | undefined;

const ORDINALS = ['1st', '2nd', '3rd', '4th', '5th'];

const lastDay: Day = (month) => month.length;

/** One item of a calendar expression's dayOfMonth. Whether `25-Last Fri` wraps differs from month to month. */
export function daysOfMonth(fromText: string, toText: string): DayRule {
  const fromDay = readDay(fromText);
  const toDay = readDay(toText);
  return (month) => {
    const from = fromDay(month);
    const to = toDay(month);
    if (from === undefined || to === undefined) return 0;
    // Nothing lies past the last day, so `30-Last` is empty in February rather than wrapped.
    if (from <= to || toDay === lastDay) return daysBetween(from, to, month);
    return daysBetween(from, month.length, month) | daysBetween(1, to, month);
  };
}

function readDay(text: string): Day {
  if (text.toLowerCase() === 'last') return lastDay;
  if (/^-0*[1-7]$/.test(text)) return (month) => month.length + Number(text);
  if (/\s/.test(text)) return readWeekdayOfMonth(text);
  const date = readValue(DAY_OF_MONTH, text);
  return () => date;
}

function readWeekdayOfMonth(text: string): Day {
  const [ordinal = '', name = '', extra] = text.toLowerCase().split(/\s+/);
  const nth = ORDINALS.indexOf(ordinal) + 1;
  const weekday = valueOfName(DAY_OF_WEEK, name);
  if (weekday === undefined || extra !== undefined || (nth === 0 && ordinal !== 'last')) {
    throw badValue(DAY_OF_MONTH, text, DAY_OF_WEEK.names);
  }
  if (nth === 0) return (month) => lastWeekday(weekday, month);
  return (month) => {
    const date = nthWeekday(nth, weekday, month);
    return date <= month.length ? date : undefined;
  };
}
