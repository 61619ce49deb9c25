import { hidePasswords } from './passwords.ts';
import { causeOf, membersOf, messageOf, nameOfError, propertyOf } from './thrown.ts';
import { printable } from './wording.ts';

/** Whatever was thrown, as plain data of a bounded size, with passwords in URLs hidden. */
export interface Failure {
  name: string;
  message: string;
  code?: string | number;
  stack?: string;
  cause?: Failure;
  /** The members of an AggregateError. */
  errors?: Failure[];
}

export interface FailureOptions {
  /** The characters that the messages, codes and causes share. */
  limit?: number;
  /** Adds each error's stack, for a log or a terminal. */
  stacks?: boolean;
}

const DEFAULT_LIMIT = 8000;
const LONGEST_LABEL = 60;
const LONGEST_STACK = 8000;
/** A getter can make a chain of causes that has no end. */
const FOLLOWED_CAUSES = 100_000;
/** Of a long chain both ends are kept, since the last cause usually says what happened. */
const KEPT_CAUSES = { first: 6, last: 3 };
const KEPT_MEMBERS = 5;
/** Once this many errors have been read, the members of an AggregateError are only counted. */
const ENOUGH_ERRORS = 16;
/** An upper bound of the words and indentation around a cause or a code. */
const WORDING = 24;

/**
 * The text of whatever was thrown: its message, its code and its chain of causes. It never throws.
 * With `named`, it begins with the error's name, unless that is `Error`.
 */
export function describeError(thrown: unknown, options: FailureOptions & { named?: boolean } = {}): string {
  const text = linesOf(toFailure(thrown, options), options.named ?? false).join('\n');
  return options.stacks ? text.split('\n').map(printable).join('\n') : text;
}

/** Reads only the name, message, code, stack and causes: the other properties of a driver's error may hold secrets. */
export function toFailure(thrown: unknown, { limit = DEFAULT_LIMIT, stacks = false }: FailureOptions = {}): Failure {
  const reader = new FailureReader();
  const failure = reader.readChain(thrown);
  const all = [...reader.sources.keys()];
  const whole = all.map(({ message }) => message);
  shorten(all, limit);
  if (stacks) all.forEach((each, index) => addStack(each, reader.sources.get(each), whole[index]!));
  return failure;
}

class FailureReader {
  /** What each failure was read from, the outermost first. */
  readonly sources = new Map<Failure, unknown>();

  readChain(thrown: unknown): Failure {
    const links = chainOf(thrown).map((link) => this.read(link));
    links.forEach((link, index) => {
      if (index > 0) links[index - 1]!.cause = link;
      this.addMembers(link);
    });
    return links[0]!;
  }

  private read(thrown: unknown): Failure {
    const code = propertyOf(thrown, 'code');
    const name = nameOfError(thrown) ?? (propertyOf(thrown, 'message') && propertyOf(thrown, 'name'));
    const failure: Failure = {
      name: name && typeof name === 'string' ? label(name) : 'Error',
      message: messageOf(thrown),
    };
    if (typeof code === 'string') failure.code = label(code);
    else if (Number.isFinite(code)) failure.code = code as number;
    this.sources.set(failure, thrown);
    return failure;
  }

  private addMembers(failure: Failure): void {
    const members = membersOf(this.sources.get(failure));
    if (members.length === 0) return;
    const errors: Failure[] = (failure.errors = []);
    for (const member of members.slice(0, KEPT_MEMBERS)) {
      if (this.sources.size >= ENOUGH_ERRORS) break;
      const isRepeat = typeof member === 'object' && [...this.sources.values()].includes(member);
      errors.push(isRepeat ? this.read(member) : this.readChain(member));
    }
    if (errors.length < members.length) errors.push(this.read(`(${members.length - errors.length} more errors)`));
  }
}

function chainOf(thrown: unknown): unknown[] {
  const seen = new Set([thrown]);
  for (let cause = thrown; seen.size < FOLLOWED_CAUSES; seen.add(cause)) {
    cause = causeOf(cause);
    if (cause === undefined || cause === null || typeof cause === 'function' || seen.has(cause)) break;
  }
  const chain = [...seen];
  const surplus = chain.length - KEPT_CAUSES.first - KEPT_CAUSES.last;
  if (surplus > 1) chain.splice(KEPT_CAUSES.first, surplus, `(${surplus} more causes)`);
  return chain;
}

function label(text: string): string {
  return hidePasswords(text).slice(0, LONGEST_LABEL);
}

/** Gives each message an equal share of `limit`. What a short one does not need goes to the longer ones. */
function shorten(failures: Failure[], limit: number): void {
  let room = limit;
  failures.forEach(({ name, code }, index) => {
    if (index > 0) room -= name.length + WORDING;
    if (code !== undefined) room -= String(code).length + WORDING;
  });
  const shortestFirst = [...failures].sort((a, b) => a.message.length - b.message.length);
  shortestFirst.forEach((failure, index) => {
    failure.message = failure.message.slice(0, Math.max(0, room) / (failures.length - index));
    room -= failure.message.length;
  });
}

/** A stack is written when its error is made, so it lacks a message that was set later. */
function addStack(failure: Failure, thrown: unknown, wholeMessage: string): void {
  const written = propertyOf(thrown, 'stack');
  if (typeof written !== 'string' || written === '') {
    failure.message = printable(failure.message);
    return;
  }
  const stack = hidePasswords(written);
  // Stacks that begin with the message alone come from libraries; V8 puts the name first.
  const afterName = stack.indexOf(`: ${wholeMessage}`);
  const at = afterName === -1 ? (stack.startsWith(wholeMessage) ? 0 : -1) : afterName + 2;
  const [before, after] =
    at === -1
      ? [`${failure.name}: `, `\n${stack.replace(/^\w*Error:? *\n/, '')}`]
      : [stack.slice(0, at), stack.slice(at + wholeMessage.length)];
  failure.stack = `${before.slice(0, LONGEST_STACK)}${withCode(failure)}${after.slice(0, LONGEST_STACK)}`;
}

function linesOf(failure: Failure, named: boolean): string[] {
  const { name, stack, cause, errors = [] } = failure;
  const own = stack ?? (named && name !== 'Error' ? `${name}: ${withCode(failure)}` : withCode(failure));
  const members = errors
    .map((member) => ({ lines: linesOf(member, true), said: withCode(member) }))
    .filter(({ lines, said }) => stack !== undefined || lines.length > 1 || !own.includes(said))
    .flatMap(({ lines }) => lines.map((line, index) => `${index === 0 ? '- ' : '  '}${line}`));
  const [first, ...further] = cause ? linesOf(cause, true) : [];
  return [own, ...members, ...(cause ? [`Caused by: ${first}`, ...further] : [])];
}

function withCode({ message, code }: Failure): string {
  const said = code === undefined || (typeof code === 'string' && message.includes(code));
  return said ? message : `${message} (code ${code})`;
}
