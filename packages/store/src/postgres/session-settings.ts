import { IllegalStateError, type Log } from '@beanery/core';
import type { UserStatement } from '../driver/driver.ts';
import { leadingWords } from '../sql/words.ts';

const FOR_ONE_TRANSACTION = new Set(['local', 'transaction', 'constraints']);
/** Settings that end with their transaction even without LOCAL. */
const OF_THE_TRANSACTION = new Set(['transaction_isolation', 'transaction_read_only', 'transaction_deferrable']);
const SETTING_OR_LOCK = /set_config|advisory_/i;
const SET_CONFIG = /\bset_config\s*\((?:[^()']|'[^']*'){0,200},\s*(true|false)\s*\)/gi;
const ADVISORY_LOCK = /\bpg_(?:try_)?advisory_(xact_)?lock(?:_shared)?(?=\s*\()/i;
const USE_A_TRANSACTION =
  'Run it in a transactional method or in container.transaction(), with the statements that need it.';

/** Refuses or warns of a statement that would need its connection for longer than it has it. */
export function checkSetting({ verb, text }: UserStatement, inTransaction: boolean, log: Log): void {
  if (verb === 'set') checkSet(text, inTransaction, log);
  else if (verb === 'select' && SETTING_OR_LOCK.test(text)) checkFunctions(text, inTransaction, log);
  else if (verb === 'listen') {
    log.warnOnce(
      'LISTEN',
      'LISTEN has no effect, since Database hands on no notifications. Listen on a pg client of your own.',
    );
  }
}

function checkSet(text: string, inTransaction: boolean, log: Log): void {
  const words = leadingWords(text, 'postgres', 4).slice(1);
  if (words[0] === 'session' && words[1] !== '.') words.shift();
  const name = words[1] === '.' ? '' : (words[0] ?? '');
  if (!FOR_ONE_TRANSACTION.has(name) && !OF_THE_TRANSACTION.has(name)) return warnOfSession('SET without LOCAL', log);
  if (inTransaction) return;
  const message = `SET ${name.toUpperCase()} has no effect outside a transaction. ${USE_A_TRANSACTION}`;
  if (FOR_ONE_TRANSACTION.has(name)) throw new IllegalStateError(message);
  log.warnOnce('setting of a transaction', message);
}

function checkFunctions(text: string, inTransaction: boolean, log: Log): void {
  const isLocal = [...text.matchAll(SET_CONFIG)].map(([, local]) => local!.toLowerCase() === 'true');
  if (isLocal.includes(false)) warnOfSession('set_config(…, false)', log);
  if (inTransaction) return;
  const [lock, ofTransaction] = ADVISORY_LOCK.exec(text) ?? [];
  if (isLocal.includes(true) || ofTransaction) {
    const name = ofTransaction ? lock!.toLowerCase() : 'set_config';
    log.warnOnce(name, `${name}() ends with its statement, since there is no transaction. ${USE_A_TRANSACTION}`);
  } else if (lock) {
    log.warnOnce(
      'lock of a session',
      `${lock}() leaves its lock with one pooled connection, and the next statement may run on another. ` +
        'Use pg_advisory_xact_lock() in a transaction.',
    );
  }
}

/** All settings share one warning, since a dump begins with a dozen. */
function warnOfSession(what: string, log: Log): void {
  log.warnOnce(
    'setting of a session',
    `${what} stays on one pooled connection, where other callers meet it by chance. ` +
      "Use SET LOCAL in a transaction, or ALTER ROLE … SET or the URL's options for every connection.",
  );
}
