import { show } from '@beanery/core';
import { type CronDialect, DIALECT_NAMES, DIALECTS } from './dialects.ts';
import { InvalidScheduleError } from './errors.ts';
import { wordsOf } from './field.ts';
import { isLine, readLine } from './line.ts';

const USE_INTERVAL = 'Use createIntervalTimer, or for a method the setting `interval`.';

/** How a field begins, and a command does not. */
const FIELD = /^(?:[\d*?]|[/#]\d|[LH]\b|(?:sun|mon|tue|wed|thu|fri|sat)(?:[a-z]*day|L)?\b)/i;

/** Texts that are no cron line at all. A complaint about their fields would miss the cause. */
const FOREIGN_FORMS: [RegExp, (...groups: string[]) => string][] = [
  [/^(?:-|off)$/i, () => "names no time. Only @Schedule and its settings can disable a schedule, with 'off'."],
  [
    /^(?:CRON_)?TZ=(\S*)\s*(.*)$/is,
    (zone, rest) => `has its zone in the line. Write { cron: ${show(rest)}, timezone: ${show(zone)} }.`,
  ],
  [/^(?:rate\s*\(|@every\b)/i, () => `is an interval, which a cron line cannot express. ${USE_INTERVAL}`],
  [/^at\s*\(/i, () => 'is a single instant. Use createSingleActionTimer.'],
  [/^(["'`])(.*)\1$/s, (_quote, inside) => `has quotes as part of its text. Write ${show(inside)}.`],
  [
    /^(?:OnCalendar=|(?:[a-z,.]+\s+)?[\d*]+-[\d*]+-[\d*]+\s+[\d*]+:)/i,
    () => "is a calendar event of systemd. Write a calendar expression, such as { dayOfWeek: 'Mon', hour: 2 }.",
  ],
];

/** Adds to the error of a refused line what it probably is, and the spelling that works. */
export function explainRefusal(line: string, dialect: CronDialect | undefined, error: Error): InvalidScheduleError {
  for (const [form, explain] of FOREIGN_FORMS) {
    const match = form.exec(line.trim());
    if (match) return new InvalidScheduleError(`cron ${show(line)} ${explain(...match.slice(1))}`);
  }
  const words = wordsOf(line);
  const ofAws = dialect === undefined ? asLineOfAws(line, words) : undefined;
  if (ofAws) return new InvalidScheduleError(ofAws);
  const advice = inOtherDialect(line) ?? withoutCommand(words, dialect) ?? respelt(words, dialect);
  return new InvalidScheduleError(advice === undefined ? error.message : `${error.message} ${advice}`);
}

/** AWS has the minute first, so Beanery's own reading of its six fields would find fault with the wrong one. */
function asLineOfAws(line: string, words: string[]): string | undefined {
  const asAws = readLine(line, 'aws');
  if (!(asAws instanceof InvalidScheduleError)) {
    return `cron ${show(line)} has its fields in the order of AWS. ${inOtherDialect(line)}`;
  }
  const open = words.flatMap((word, index) => (word === '?' ? [index] : [])).join();
  if (words.length !== 6 || (open !== '2' && open !== '4') || !/^(\*|\d{4})/.test(words[5]!)) return undefined;
  return `${asAws.message} The place of its ? shows a line of AWS, which needs ${describeDialect('aws')}.`;
}

function inOtherDialect(line: string): string | undefined {
  const options = DIALECT_NAMES.filter((name) => isLine(line, name)).map(describeDialect);
  if (isLine(line, undefined)) options.push('no dialect');
  return options.length === 0 ? undefined : `It can be read with ${options.join(' or ')}.`;
}

function describeDialect(name: CronDialect): string {
  const { columns, dayOfWeek } = DIALECTS[name];
  const year = columns.length > DIALECTS[name].required ? 'year may follow' : 'year last';
  const traits = [`${columns[0]} first`, ...(columns.includes('year') ? [year] : []), `Sunday is ${dayOfWeek.min}`];
  return `dialect: '${name}' (${traits.join(', ')})`;
}

function withoutCommand(words: string[], dialect: CronDialect | undefined): string | undefined {
  const end = words.findIndex((word, index) => index >= (words[0]!.startsWith('@') ? 1 : 5) && !FIELD.test(word));
  const fields = words.slice(0, end).join(' ');
  if (end < 0 || !isLine(fields, dialect)) return undefined;
  return `If the line ends in a command or a comment, leave that out: write ${show(fields)}.`;
}

function respelt(words: string[], dialect: CronDialect | undefined): string | undefined {
  const line = words.join(' ');
  if (line.includes('${')) return 'Only @Schedule fills in a placeholder. Read the setting with @Value.';
  if (/^@reboot\b/i.test(line)) return 'To run a method at each start, use @Startup with @PostConstruct.';
  if (isLine(`@${line}`, dialect)) return `Write ${show(`@${line}`)}.`;
  if (/^(?:every\b|P[T\d]|\d+ ?[a-z]+$)/i.test(line)) return `This looks like an interval. ${USE_INTERVAL}`;
  if (dialect !== undefined) return undefined;
  if (/^cron\s*\(/i.test(line)) return `A line of AWS needs ${describeDialect('aws')}.`;
  if (words.length === 7) return `A year needs ${describeDialect('quartz')}, and ? in one of the day fields.`;
  if (words.length === 6 && /^\d{4}\b/.test(words[5]!)) {
    return `A year needs ${describeDialect('aws')}, and ? in one of the day fields.`;
  }
  // Spring numbers the weekdays alike, and with one day field open it matches the same days.
  const hasOpenDayField = words.length === 5 && [words[2], words[4]].some((word) => word === '*' || word === '?');
  if (hasOpenDayField && /^L-|W/i.test(words[2]!) && isLine(`0 ${line}`, 'spring')) {
    return `W and L-n need a dialect: write ${show(`0 ${line}`)} with dialect: 'spring'.`;
  }
  return undefined;
}
