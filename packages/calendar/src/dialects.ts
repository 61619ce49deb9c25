import { DAY_OF_WEEK, type Field } from './field.ts';

/** The system whose reading of a cron line is meant. */
export type CronDialect = 'crontab' | 'spring' | 'quartz' | 'aws';

export type Column = 'second' | 'minute' | 'hour' | 'dayOfMonth' | 'month' | 'dayOfWeek' | 'year';

/** How one system writes a cron line. */
export interface Dialect {
  readonly name: CronDialect;
  /** The fields in the order of a line. */
  readonly columns: readonly Column[];
  /** How many of the columns a line must have. */
  readonly required: number;
  /** Sunday has the lowest number. */
  readonly dayOfWeek: Field;
  /** Whether `*` in dayOfWeek counts from Monday, so that `SUN` is 7 unless it opens a range. */
  readonly weekStartsOnMonday?: boolean;
  /**
   * What a day must match. `either`: one of the two day fields, or both where one begins with `*`. `both`: both fields.
   * `one`: the field that is not `?`, of which there must be exactly one.
   */
  readonly days: 'either' | 'both' | 'one';
  /** Whether it has `L`, `W` and `#`. */
  readonly relativeDays?: boolean;
  /** Whether a range may run past the end of its field, as `22-2` does. */
  readonly wraps?: boolean;
  /** Whether it takes a step that is longer than its field, and so matches only the start. */
  readonly longSteps?: boolean;
  readonly macros?: boolean;
  /** Captures the fields of a line that is written inside something else. */
  readonly wrapper?: RegExp;
  /** The zone in which that system reads a line that names none, if it is not the machine's. */
  readonly timezone?: string;
}

const FIVE = ['minute', 'hour', 'dayOfMonth', 'month', 'dayOfWeek'] as const;

/** AWS has Quartz's grammar, in other columns. */
const QUARTZ_GRAMMAR = {
  required: 6,
  dayOfWeek: { ...DAY_OF_WEEK, min: 1, allowed: '1-7, where 1 is Sunday, or Sun-Sat' },
  days: 'one',
  relativeDays: true,
  wraps: true,
} as const;

export const DIALECTS: Readonly<Record<CronDialect, Dialect>> = {
  crontab: {
    name: 'crontab',
    columns: FIVE,
    required: 5,
    dayOfWeek: DAY_OF_WEEK,
    days: 'either',
    longSteps: true,
    macros: true,
  },
  spring: {
    name: 'spring',
    columns: ['second', ...FIVE],
    required: 6,
    dayOfWeek: DAY_OF_WEEK,
    weekStartsOnMonday: true,
    days: 'both',
    relativeDays: true,
    longSteps: true,
    macros: true,
  },
  quartz: { ...QUARTZ_GRAMMAR, name: 'quartz', columns: ['second', ...FIVE, 'year'] },
  aws: { ...QUARTZ_GRAMMAR, name: 'aws', columns: [...FIVE, 'year'], wrapper: /^cron\s*\((.*)\)$/is, timezone: 'UTC' },
};

export const DIALECT_NAMES = Object.freeze(Object.keys(DIALECTS) as CronDialect[]);
