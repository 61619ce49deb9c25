import { types } from 'node:util';
import { narrow } from '../sql/values.ts';

export function toSqlite(value: unknown): unknown {
  // better-sqlite3 binds every number as a float, which a text column would store as '1.0'.
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'boolean') return value ? 1n : 0n;
  return types.isDate(value) ? value.toISOString() : (value ?? null);
}

export function fromSqlite(row: Record<string, unknown>): void {
  for (const column in row) {
    const value = row[column];
    if (typeof value === 'bigint') row[column] = narrow(value);
  }
}
