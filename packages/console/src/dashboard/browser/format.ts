import type { Count } from '../../operations/index.ts';

const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

const FULL = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'long' });
const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

export const fullTime = (iso: string) => FULL.format(new Date(iso));
export const timeOfDay = (iso: string) => TIME.format(new Date(iso));
export const day = (iso: string) => DAY.format(new Date(iso));

export function count(amount: Count | number): string {
  if (typeof amount === 'number') return amount.toLocaleString('en');
  return count(amount.value) + (amount.capped ? '+' : '');
}

export function plural(amount: Count | number, noun: string): string {
  return `${count(amount)} ${noun}${count(amount) === '1' ? '' : 's'}`;
}

/** In the largest unit of which there are two, so that 90 minutes do not read as an hour. */
export function duration(millis: number): string {
  const [unit, size] = UNITS.find(([, each]) => millis >= 2 * each) ?? (millis >= 1000 ? UNITS[3] : ['ms', 1]);
  return `${count(Math.floor(Math.max(0, millis) / size))} ${unit}`;
}

export function relative(iso: string, now: string): string {
  const ahead = Date.parse(iso) - Date.parse(now);
  if (Math.abs(ahead) < 1000) return 'now';
  return ahead > 0 ? `in ${duration(ahead)}` : `${duration(-ahead)} ago`;
}

/** Spells out the characters that would hide or reorder the text around them. Line breaks and tabs stay. */
export function visible(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function firstLine(text: string): string {
  return visible(text.split(/\r?\n/, 1)[0]!);
}

export function queueKey({ kind, name }: { kind?: string; name: string }): string {
  return `${kind}:${name}`;
}
