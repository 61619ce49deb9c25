import { compileCron } from './cron.ts';
import { compileDialect } from './dialect-line.ts';
import { type CronDialect, DIALECTS } from './dialects.ts';
import { InvalidScheduleError } from './errors.ts';
import type { FieldSet } from './field-set.ts';

/** A cron line in a dialect, or in Beanery's own reading. A line that cannot be read gives its error. */
export function readLine(line: string, dialect: CronDialect | undefined): FieldSet | InvalidScheduleError {
  try {
    return dialect === undefined ? compileCron(line) : compileDialect(line, DIALECTS[dialect]);
  } catch (error) {
    if (error instanceof InvalidScheduleError) return error;
    throw error;
  }
}

export function isLine(line: string, dialect: CronDialect | undefined): boolean {
  return !(readLine(line, dialect) instanceof InvalidScheduleError);
}
