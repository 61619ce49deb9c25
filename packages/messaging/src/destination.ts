import { checkOptions, checkText, InvalidArgumentError, show } from '@beanery/core';
import { type BodySchema, isSchema } from './schema.ts';

/** A queue or topic: its name, or a typed handle from `queue()` or `topic()`. `body` only carries the type. */
export type Destination<Body = unknown> = string | { readonly name: string; readonly body?: Body };

export type DestinationKind = 'queue' | 'topic';

/** The body's type is that of the schema's input. `object` lets a type argument say otherwise. */
interface HandleOptions<Body> {
  schema?: BodySchema<Body> | object;
}

/** A checked destination. */
export interface Target {
  readonly kind: DestinationKind;
  readonly name: string;
  readonly schema?: BodySchema | undefined;
}

/** AMQP's limit for names and ids. It holds without a broker too, so that one can be added later. */
export const MAX_NAME_BYTES = 255;

/**
 * A typed handle for a queue. Its schema checks each body when it is sent and when it arrives.
 *
 * @example
 * const mail = queue('mail', { schema: z.object({ to: z.email() }) });
 * const seats = queue<number>('seats');
 */
export function queue<Body>(name: string, options?: HandleOptions<Body>): Destination<Body> {
  return createHandle('queue', name, options);
}

/** A typed handle for a topic. Its schema checks each body when it is published and when it arrives. */
export function topic<Body>(name: string, options?: HandleOptions<Body>): Destination<Body> {
  return createHandle('topic', name, options);
}

function createHandle(kind: DestinationKind, name: string, options: { schema?: unknown } | undefined): Target {
  checkName(name, `A ${kind}'s name`);
  checkOptions(options, ['schema'], `The second argument of ${kind}(${show(name)})`);
  return Object.freeze({ kind, name, schema: checkSchema(options?.schema, name) });
}

export function readDestination(destination: unknown, kind: DestinationKind): Target {
  const what = kind === 'queue' ? "A queue's name" : "A topic's name";
  if (typeof destination !== 'object' || destination === null) return { kind, name: checkName(destination, what) };
  const handle = destination as Partial<Target>;
  const name = checkName(handle.name, what);
  if (handle.kind !== undefined && handle.kind !== kind) {
    throw new InvalidArgumentError(
      `${show(name)} is a ${handle.kind}, but a ${kind} is needed here. ` +
        'Use send() and `queue:` with a queue, and publish() and `topic:` with a topic.',
    );
  }
  return { kind, name, schema: checkSchema(handle.schema, name) };
}

export function checkName(value: unknown, what: string): string {
  const name = checkShortText(value, what);
  if (/^\s|\s$|\p{Cc}/u.test(name)) {
    throw new InvalidArgumentError(`${what} is ${show(name)}. Remove its control characters and outer spaces.`);
  }
  return name;
}

export function checkShortText(value: unknown, what: string): string {
  const text = checkText(value, what, MAX_NAME_BYTES);
  if (text.length * 3 > MAX_NAME_BYTES && Buffer.byteLength(text) > MAX_NAME_BYTES) {
    throw new InvalidArgumentError(
      `${what} takes ${Buffer.byteLength(text)} bytes; the limit is ${MAX_NAME_BYTES}. Shorten it.`,
    );
  }
  return text;
}

function checkSchema(schema: unknown, name: string): BodySchema | undefined {
  if (schema === undefined || isSchema(schema)) return schema;
  throw new InvalidArgumentError(
    `The schema of ${show(name)} is ${show(schema)}, which is no Standard Schema. ` +
      'Pass one from zod 3.24 or later, valibot, ArkType or a like library.',
  );
}
