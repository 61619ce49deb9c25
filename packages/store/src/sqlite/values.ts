import { types } from 'node:util';
import { narrow } from '../sql/values.ts';

export function toSqlite(value: unknown): unknown {
  // better-sqlite3 binds every number as a float, which a text column would store as '1.0'.
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'boolean') return value ? 1n : 0n;
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (types.isDate(value)) return value.toISOString();
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return JSON.stringify(value);
}

export function fromSqlite(row: Record<string, unknown>): void {
  for (const column in row) {
    const value = row[column];
    if (typeof value === 'bigint') row[column] = narrow(value);
  }
}
