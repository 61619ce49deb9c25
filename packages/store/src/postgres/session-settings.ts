import { IllegalStateError, type Log, printable } from '@beanery/core';
import type { UserResult, UserStatement } from '../driver/driver.ts';
import { leadingWords } from '../sql/words.ts';
import type { Link } from './link.ts';

interface Setting {
  readonly name: string;
  readonly text: string;
}

const FOR_ONE_TRANSACTION = new Set(['local', 'transaction', 'constraints']);
const SET_CONFIG_FOR_SESSION = /\bset_config\s*\((?:[^()']|'[^']*'){0,200},\s*false\s*\)/i;
/** The spellings of SET that do not begin with the setting's name. */
const SYNONYMS: Record<string, string> = { time: 'timezone', schema: 'search_path', names: 'client_encoding' };
const ONE_CONNECTION = 'so it stays on one pooled connection, where other callers meet it by chance';
const REMEDY = "Use SET LOCAL for one transaction, or ALTER ROLE … SET or the URL's options for every connection.";

/** What the application has SET outside any transaction. Each pooled connection repeats it before its next use. */
export class SessionSettings {
  private readonly log: Log;
  /** By name, in the order in which they were last set. */
  private readonly settings = new Map<string, Setting>();
  private readonly applied = new WeakMap<object, WeakSet<Setting>>();

  constructor(log: Log) {
    this.log = log;
  }

  /** Runs a statement that is in no transaction. */
  async runAlone(link: Link, statement: UserStatement, run: () => Promise<UserResult>): Promise<UserResult> {
    const words = settingWords(statement);
    if (words && FOR_ONE_TRANSACTION.has(words[0]!)) {
      throw new IllegalStateError(
        `${`${statement.verb} ${words[0]}`.toUpperCase()} has no effect outside a transaction. ` +
          'Run it in a transactional method or in container.transaction(), with the statements that need it.',
      );
    }
    this.warnOfLostEffect(statement);
    const name = words && nameOf(words);
    // A setting that has begun to fail, such as a role that was dropped, can still be replaced.
    if (this.settings.size > 0) await this.catchUp(link, name);
    const result = await run();
    if (name !== undefined) this.record(link, { name, text: statement.text });
    return result;
  }

  /** A SET in a transaction may be meant for one caller, as a tenant or a role is, so it is not spread. */
  noteInTransaction(statement: UserStatement): void {
    this.warnOfLostEffect(statement);
    const words = settingWords(statement);
    if (!words || statement.verb !== 'set' || FOR_ONE_TRANSACTION.has(words[0]!)) return;
    this.warn(`SET ${printable(nameOf(words))} ran in a transaction, ${ONE_CONNECTION}. ${REMEDY}`);
  }

  get isEmpty(): boolean {
    return this.settings.size === 0;
  }

  async catchUp(link: Link, except?: string): Promise<void> {
    const applied = this.appliedOn(link);
    for (const setting of this.settings.values()) {
      if (applied.has(setting) || setting.name === except) continue;
      await link.query(setting.text, { shown: setting.text });
      applied.add(setting);
    }
  }

  private record(link: Link, setting: Setting): void {
    if (link.isBehindPooler) return this.warn(`A SET went through a pooler, ${ONE_CONNECTION}. ${REMEDY}`);
    this.settings.delete(setting.name);
    this.settings.set(setting.name, setting);
    this.appliedOn(link).add(setting);
  }

  private appliedOn({ connection }: Link): WeakSet<Setting> {
    let applied = this.applied.get(connection);
    if (!applied) this.applied.set(connection, (applied = new WeakSet()));
    return applied;
  }

  private warnOfLostEffect({ verb, text }: UserStatement): void {
    if (verb === 'listen') {
      this.warn('LISTEN has no effect, since Database hands on no notifications. Listen on a pg client of your own.');
    } else if (verb === 'select' && SET_CONFIG_FOR_SESSION.test(text)) {
      this.warn(`set_config(…, false) sets a value for the session, ${ONE_CONNECTION}. ${REMEDY}`);
    }
  }

  private warn(message: string): void {
    this.log.warnOnce(message, message);
  }
}

/** What follows SET or RESET. Undefined for a statement that changes no setting. */
function settingWords({ verb, text }: UserStatement): string[] | undefined {
  if (verb !== 'set' && verb !== 'reset' && verb !== 'discard') return undefined;
  const words = leadingWords(text, 'postgres', 20).slice(1);
  if (verb === 'discard') return words[0] === 'all' ? ['discard'] : undefined;
  if (words[1] === '.') return [qualifiedName(words)];
  if (words[0] === 'session') words.shift();
  return words[1] === '.' ? [qualifiedName(words)] : words;
}

function qualifiedName(words: string[]): string {
  return words
    .slice(
      0,
      words.lastIndexOf(
        '.',
        words.findIndex((word) => word === '=' || word === 'to'),
      ) + 2,
    )
    .join('');
}

function nameOf([first = '', ...rest]: string[]): string {
  // Each SET SESSION CHARACTERISTICS changes only what it names.
  return first === 'characteristics' ? [first, ...rest].join(' ') : (SYNONYMS[first] ?? first);
}
