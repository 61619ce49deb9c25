import { InvalidArgumentError, show } from '@beanery/core';
import type { Dialect, UserStatement } from '../driver/driver.ts';
import { leadingWords } from './words.ts';

const ENDS_TRANSACTIONS = new Set(['begin', 'start', 'commit', 'end', 'rollback', 'abort', 'savepoint', 'release']);
const WRITES = new Set(['insert', 'update', 'delete', 'merge', 'replace', 'create', 'alter', 'drop', 'truncate']);
const MOST_VALUES = { sqlite: 32_766, postgres: 65_535 };

/** Refuses a statement that cannot be run, and gives its first word. */
export function checkStatement(text: unknown, values: unknown, dialect: Dialect): string {
  if (typeof text !== 'string' || text.trim() === '' || text.includes('\0')) {
    throw new InvalidArgumentError(`The SQL must be text that is not empty and holds no NUL, not ${show(text)}.`);
  }
  if (!Array.isArray(values)) throw new InvalidArgumentError(`The SQL's values must be an array, not ${show(values)}.`);
  if (values.length > MOST_VALUES[dialect]) {
    throw new InvalidArgumentError(
      `The SQL has ${values.length} values, and the database takes ${MOST_VALUES[dialect]} in one statement. ` +
        'Divide them among several statements.',
    );
  }
  const [verb = ''] = leadingWords(text, dialect, 1);
  if (ENDS_TRANSACTIONS.has(verb) || (verb === 'prepare' && leadingWords(text, dialect, 2)[1] === 'transaction')) {
    throw new InvalidArgumentError(
      `${verb.toUpperCase()} cannot be run here, since the container begins and ends transactions. ` +
        'Use a transactional method, container.transaction() or getUserTransaction().',
    );
  }
  if (verb === 'copy' && dialect === 'postgres') checkCopy(text);
  return verb;
}

function checkCopy(text: string): void {
  const words = leadingWords(text, 'postgres', Infinity);
  let depth = 0;
  for (const [index, word] of words.entries()) {
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
    if (depth > 0 || !/^std(in|out)$/.test(word) || !/^(from|to)$/.test(words[index - 1]!)) continue;
    throw new InvalidArgumentError(
      `COPY with ${word.toUpperCase()} cannot be run here, since Database carries no stream. ` +
        'Use INSERT or SELECT, or pg-copy-streams on a pg client of your own.',
    );
  }
}

/** A guess from the words, which is enough for a warning. */
export function looksLikeWrite({ verb, text }: UserStatement): boolean {
  return WRITES.has(verb) || (verb === 'with' && /\b(insert\s+into|update\s+\S+\s+set|delete\s+from)\b/i.test(text));
}
