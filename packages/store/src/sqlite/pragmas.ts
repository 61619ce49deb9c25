import { InvalidArgumentError, show } from '@beanery/core';
import type { UserStatement } from '../driver/driver.ts';
import { sqlFailed } from '../driver/failures.ts';
import { leadingWords } from '../sql/words.ts';

export interface Pragma {
  readonly schema: string | undefined;
  readonly name: string;
  /** What follows the name, after `=` or in brackets. */
  readonly value: string | undefined;
}

const MOST_WORDS = 100;
const OFF = /^(off|no|false|0+)$/;
const NEEDED = new Map([
  ['journal_mode', 'wal'],
  ['locking_mode', 'normal'],
]);

/** Settings of a connection that bear on what it reads, or how fast. */
const FOR_READERS = new Set([
  'automatic_index',
  'busy_timeout',
  'cache_size',
  'case_sensitive_like',
  'cell_size_check',
  'foreign_keys',
  'full_column_names',
  'mmap_size',
  'reverse_unordered_selects',
  'short_column_names',
  'temp_store',
  'threads',
  'trusted_schema',
]);

/** Undefined for any other statement. SQLite obeys some pragmas as it prepares them, so faults are found here first. */
export function readPragma({ verb, text }: UserStatement): Pragma | undefined {
  if (verb !== 'pragma') return undefined;
  const words = leadingWords(text, 'sqlite', MOST_WORDS).slice(1);
  const end = words.indexOf(';');
  if (end !== -1 && words.splice(end).some((word) => word !== ';')) {
    throw sqlFailed(new RangeError('The supplied SQL string contains more than one statement'), text);
  }
  const schema = words[1] === '.' ? words.splice(0, 2)[0] : undefined;
  const [name = '', , ...rest] = words;
  return { schema, name, value: rest.length > 0 ? rest.filter((word) => word !== ')').join('') : undefined };
}

/** Refuses a value that SQLite would misread, or that would lock one of the store's two connections out. */
export function checkPragma(pragma: Pragma): void {
  const { schema = 'main', name, value } = pragma;
  if (value === undefined) return;
  if (name === 'foreign_keys') isOn(pragma);
  const needed = schema === 'main' ? NEEDED.get(name) : undefined;
  if (needed === undefined || value === needed) return;
  throw new InvalidArgumentError(
    `pragma ${name} must stay ${needed}, since the store reads on one connection while it writes on another. Leave it out.`,
  );
}

/** Why a pragma that does no harm will not have its effect, if it will not. */
export function warningAbout({ schema = 'main', name, value }: Pragma, inTransaction: boolean): string | undefined {
  if (value === undefined || schema !== 'main') return undefined;
  if (name === 'page_size') return 'pragma page_size has no effect, since the store is in WAL mode. Leave it out.';
  if (name === 'encoding' && !/^utf-?8$/.test(value)) {
    return "pragma encoding has no effect, since the file already holds the store's tables. Leave it out.";
  }
  if (name === 'auto_vacuum') {
    return "pragma auto_vacuum turns on or off only at the next VACUUM, since the file already holds the store's tables.";
  }
  if (name !== 'defer_foreign_keys' || inTransaction || OFF.test(value)) return undefined;
  return (
    'pragma defer_foreign_keys was run with no transaction, and ends at the next commit. ' +
    'Run it in one transaction with the statements that need it.'
  );
}

export function isForReaders({ schema = 'main', name, value }: Pragma): boolean {
  return value !== undefined && schema === 'main' && FOR_READERS.has(name);
}

/** SQLite would read any word that it does not know as `off`. */
export function isOn({ name, value = '' }: Pragma): boolean {
  if (/^(on|yes|true|0*[1-9]\d*)$/.test(value)) return true;
  if (OFF.test(value)) return false;
  throw new InvalidArgumentError(`pragma ${name} must be on or off, not ${show(value)}.`);
}
