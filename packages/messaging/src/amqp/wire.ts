import { DEFAULT_PRIORITY, newId, type Work } from '@beanery/store';
import { separateTrace } from '@beanery/telemetry';
import type { Message as AmqpMessage, Options } from 'amqplib';
import { MAX_NAME_BYTES } from '../destination.ts';
import { type Draft, dueByExpiry, type Envelope, envelopeOf, expiryOf } from '../envelope.ts';
import { storable } from '../failure.ts';
import { HEADER_PREFIX } from '../properties.ts';
import { BYTES } from './content.ts';

const GROUP = `${HEADER_PREFIX}group`;
const DEDUPE_KEY = `${HEADER_PREFIX}dedupe-key`;
const EXPIRES_AT = `${HEADER_PREFIX}expires-at`;
const IN_REPLY_TO = `${HEADER_PREFIX}in-reply-to`;
const FAILED = `${HEADER_PREFIX}failed`;
/** Older brokers close the channel over a longer one. */
const LONGEST_EXPIRATION = 2 ** 32 - 1;

/** The AMQP properties of a message in the outbox. */
export function toAmqp(work: Work, now: number): Options.Publish {
  const { to, contentType, properties, trace, correlationId, replyTo, inReplyTo, failed } = envelopeOf(work);
  const expiresAt = expiryOf(work);
  const lifetime = expiresAt === undefined || expiresAt < now ? Infinity : expiresAt - now;
  return {
    messageId: work.id,
    contentType,
    correlationId,
    replyTo,
    persistent: true,
    priority: work.priority,
    timestamp: Math.floor(work.createdAt / 1000),
    expiration: lifetime <= LONGEST_EXPIRATION ? String(Math.ceil(lifetime)) : undefined,
    // amqplib leaves out the headers that are undefined.
    headers: {
      ...properties,
      ...trace,
      [GROUP]: to?.group,
      [DEDUPE_KEY]: to?.key,
      [EXPIRES_AT]: lifetime === Infinity ? undefined : expiresAt,
      [IN_REPLY_TO]: inReplyTo,
      [FAILED]: failed,
    },
  };
}

/** A message from the broker, whoever sent it. The body stays as it came until it is delivered. Never throws. */
export function fromAmqp({ content, properties }: AmqpMessage, now: number): Draft {
  const headers: Record<string, unknown> = properties.headers ?? {};
  const entries = Object.entries(headers).flatMap(([name, value]) => {
    const property = name.startsWith(HEADER_PREFIX) ? undefined : toProperty(value);
    return property === undefined ? [] : [[name, property] as const];
  });
  const { trace, others } = separateTrace(entries);
  const details: Envelope = {
    contentType: properties.contentType || BYTES,
    contentEncoding: properties.contentEncoding || undefined,
    correlationId: properties.correlationId || undefined,
    replyTo: properties.replyTo || undefined,
    properties: others.length > 0 ? Object.fromEntries(others) : undefined,
    trace,
    expiresAt: expiryFrom(headers[EXPIRES_AT], properties.expiration, now),
    inReplyTo: toLabel(headers[IN_REPLY_TO]),
    failed: headers[FAILED] === true || undefined,
  };
  return {
    id: toLabel(properties.messageId) ?? newId(),
    dueAt: dueByExpiry(now, details),
    priority: Math.min(properties.priority ?? DEFAULT_PRIORITY, 9),
    group: toLabel(headers[GROUP]),
    key: toLabel(headers[DEDUPE_KEY]),
    details,
    payload: content,
  };
}

/** AMQP does not say how long a message has waited, so another program's time to live counts from its arrival here. */
function expiryFrom(header: unknown, expiration: string | undefined, now: number): number | undefined {
  if (Number.isSafeInteger(header) && (header as number) > 0) return header as number;
  const lifetime = Number(expiration);
  return lifetime > 0 && lifetime <= LONGEST_EXPIRATION ? now + Math.ceil(lifetime) : undefined;
}

/** Text that the store can index. Where that takes a change, a hash keeps different labels apart. */
function toLabel(value: unknown): string | undefined {
  const text = String(toProperty(value) ?? '');
  if (text === '') return undefined;
  if (Buffer.byteLength(text) <= MAX_NAME_BYTES && storable(text) === text) return text;
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('hex');
}

/** A header as a property: bytes become text, and tables and lists JSON text. */
function toProperty(value: unknown): string | number | boolean | undefined {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (value === null || value === undefined) return undefined;
  if (typeof value !== 'object' || Buffer.isBuffer(value)) return String(value);
  const typed = value as { '!'?: unknown; value?: unknown };
  if (typed['!'] === 'timestamp' && typeof typed.value === 'number') return typed.value;
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}
