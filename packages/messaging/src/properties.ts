import { InvalidArgumentError, show } from '@beanery/core';
import { checkShortText } from './destination.ts';
import type { Message } from './messaging.ts';

type Properties = Message['properties'];
type Value = Properties[string];

/** Each named property must equal the value, or be one of the list. */
export type Selector = Record<string, Value | Value[]>;

/** The headers that carry Beanery's own fields across the broker start with this. */
export const HEADER_PREFIX = 'x-beanery-';
/** All of a message's headers must fit one AMQP frame. */
const MAX_BYTES = 16 * 1024;

/** A checked copy. */
export function readProperties(properties: unknown): Properties {
  let bytes = 0;
  const entries = entriesOf(properties, 'properties').filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    checkShortText(name, "A property's name");
    if (name.startsWith(HEADER_PREFIX)) {
      throw new InvalidArgumentError(`The property ${show(name)} needs another name: ${HEADER_PREFIX}… is reserved.`);
    }
    checkValue(value, 'The property', name);
    bytes += Buffer.byteLength(name) + (typeof value === 'string' ? Buffer.byteLength(value) : 8);
    if (bytes > MAX_BYTES) {
      throw new InvalidArgumentError(`The properties take more than ${MAX_BYTES} bytes. Put large values in the body.`);
    }
  }
  return Object.fromEntries(entries) as Properties;
}

/** A checked copy. */
export function readSelector(selector: unknown): Selector {
  const entries = entriesOf(selector, 'selector').map(([name, wanted]) => {
    const values: unknown[] = Array.isArray(wanted) ? [...wanted] : [wanted];
    if (values.length === 0) {
      throw new InvalidArgumentError(`The selector's list for ${show(name)} is empty, so nothing could match.`);
    }
    for (const value of values) checkValue(value, "The selector's value for", name);
    return [name, Array.isArray(wanted) ? values : wanted];
  });
  return Object.fromEntries(entries) as Selector;
}

export function matches(selector: Selector | undefined, properties: Properties | undefined): boolean {
  if (!selector) return true;
  return Object.entries(selector).every(([name, wanted]) => {
    const value = properties?.[name];
    return Array.isArray(wanted) ? wanted.includes(value!) : wanted === value;
  });
}

function entriesOf(value: unknown, what: string): [string, unknown][] {
  if (Object.prototype.toString.call(value) === '[object Object]') return Object.entries(value as object);
  throw new InvalidArgumentError(`${what} must be a plain object such as { region: 'eu' }, not ${show(value)}.`);
}

function checkValue(value: unknown, what: string, name: string): void {
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return;
  throw new InvalidArgumentError(
    `${what} ${show(name)} must be a string, a finite number or a boolean, not ${show(value)}.`,
  );
}
