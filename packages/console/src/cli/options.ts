import { InvalidArgumentError as BadOption, Option } from 'commander';

/** What `jsonOption` and `yesOption` set. */
export interface CommonFlags {
  json?: boolean;
  yes?: boolean;
}

export const jsonOption = () => new Option('--json', 'print JSON');
export const yesOption = () => new Option('-y, --yes', 'do not ask first');

/** A parser for an option's value. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new BadOption(`Give a whole number from ${min} to ${max}.`);
  };
}

/** An unset shell variable must not stand for the default. */
export function notEmpty(text: string): string {
  if (text.trim() === '') throw new BadOption('It must not be empty.');
  return text;
}
