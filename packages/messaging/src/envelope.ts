import { InvalidArgumentError, messageOf } from '@beanery/core';
import { decodeValue, HeapLimitError, NEVER, type NewWork, type Work } from '@beanery/store';
import type { TraceCarrier } from '@beanery/telemetry';
import { decodeContent } from './amqp/content.ts';
import type { Message } from './messaging.ts';

/** What is stored with a message besides its body: the `details` of its work. Every field is left out if unset. */
export type Envelope = {
  /** The message's id, where that is not the id of its work. */
  id?: string;
  properties?: Message['properties'];
  correlationId?: string;
  replyTo?: string;
  /** As sent. `expiryOf` gives the one in force. */
  expiresAt?: number;
  trace?: TraceCarrier;
  /** On a listener's reply: the id of the message that it answers. */
  inReplyTo?: string;
  /** On a reply: the body describes the listener's error. */
  failed?: true;
  /** Set where the payload is as it crosses the broker. Without it, the payload is in the store's own encoding. */
  contentType?: string;
  contentEncoding?: string;
  /** In the outbox: where the message goes. An `unsubscribe` removes the broker's queue of a subscription. */
  to?: { kind: 'queue' | 'topic' | 'unsubscribe'; name: string; group?: string; key?: string };
};

/** A message that is not yet in a lane. */
export interface Draft extends Omit<NewWork, 'lane'> {
  readonly details: Envelope;
}

export function envelopeOf(work: Work): Envelope {
  return work.details;
}

export function messageIdOf(work: Work): string {
  return envelopeOf(work).id ?? work.id;
}

export function decodeBody({ payload, details }: Pick<Draft, 'payload' | 'details'>, maxBytes: number): unknown {
  if (payload.length > maxBytes) {
    throw new InvalidArgumentError(
      `The body takes ${payload.length} bytes; the limit is ${maxBytes}. Raise maxBodyBytes to take it in.`,
    );
  }
  const { contentType, contentEncoding } = details;
  try {
    if (contentType === undefined) return decodeValue(payload);
    return decodeContent(payload, contentType, contentEncoding, maxBytes);
  } catch (error) {
    if (error instanceof HeapLimitError) throw error;
    throw new InvalidArgumentError(`The body cannot be decoded: ${messageOf(error)}`);
  }
}

export function toMessage(work: Work, body: unknown): Message {
  const { id = work.id, properties, correlationId, replyTo } = envelopeOf(work);
  const message: { -readonly [Key in keyof Message]: Message[Key] } = {
    id,
    body,
    properties: { ...properties },
    deliveryCount: work.attempts,
  };
  if (work.group !== undefined) message.group = work.group;
  if (correlationId !== undefined) message.correlationId = correlationId;
  if (replyTo !== undefined) message.replyTo = replyTo;
  return message;
}

/** When work should fall due so that it is dropped on time. */
export function dueByExpiry(dueAt: number, { expiresAt }: Envelope): number {
  return expiresAt === undefined ? dueAt : Math.min(dueAt, expiresAt);
}

/**
 * The store's own expiry follows redeliveries and deduplication. A node of format 1 writes only the envelope's,
 * and shows a redelivered dead letter, which no longer expires, by making it due later.
 */
export function expiryOf(work: Work): number | undefined {
  const expiresAt = work.expiresAt ?? envelopeOf(work).expiresAt;
  return expiresAt !== undefined && expiresAt !== NEVER && work.dueAt <= expiresAt ? expiresAt : undefined;
}

export function retryAt(work: Work, dueAt: number): number {
  return Math.min(dueAt, expiryOf(work) ?? dueAt);
}
