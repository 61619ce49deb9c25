import type pg from 'pg';
import { narrow } from '../sql/values.ts';

/** For the store's statements, the application's, and Drizzle's. */
export type TypeParsers = Record<'own' | 'users' | 'raw', pg.CustomTypesConfig>;

const [INT8, INT4, BYTEA] = [20, 23, 17];
/** Dates, timestamps and intervals, and arrays of them and of numerics. */
const DECODED_BY_DRIZZLE = new Set([1082, 1114, 1184, 1186, 1182, 1115, 1185, 1187, 1231]);

const asText = (text: string) => text;

/** The store uses none of pg's parsers, since they are global and the application may have changed them. */
export function typeParsers({ types }: typeof pg, ownText = asText): TypeParsers {
  const using = (parserOf: (oid: number) => (text: string) => unknown) =>
    ({ getTypeParser: parserOf }) as pg.CustomTypesConfig;
  const users = (oid: number) => (oid === INT8 ? (text: string) => narrow(BigInt(text)) : types.getTypeParser(oid));
  return {
    own: using((oid) => (oid === INT8 || oid === INT4 ? Number : oid === BYTEA ? asBytes : ownText)),
    users: using(users),
    raw: using((oid) => (DECODED_BY_DRIZZLE.has(oid) ? asText : users(oid))),
  };
}

/** Reads both forms that `bytea_output` can choose. */
function asBytes(text: string): Buffer {
  if (text.startsWith('\\x')) return Buffer.from(text.slice(2), 'hex');
  const unescape = (_: string, octal?: string) => (octal ? String.fromCharCode(parseInt(octal, 8)) : '\\');
  return Buffer.from(text.replace(/\\(?:\\|([0-7]{3}))/g, unescape), 'latin1');
}
