import { inspect } from 'node:util';
import { messageOf, printable } from '@beanery/core';
import type { Work } from '@beanery/store';
import { decodeBody, envelopeOf, expiryOf, messageIdOf } from './envelope.ts';
import { subscriptionOf } from './lanes.ts';
import type { Message } from './messaging.ts';

/** A stored message as plain JSON. `body` is safe to print; the other texts are as their sender gave them. */
export interface MessageView {
  /** The message's id. The store knows it by the id of its work, which differs for a copy. */
  id: string;
  /** The queue or topic that it was sent to. */
  destination: string;
  subscription?: string;
  /** The body as Node prints values, cut short if it is long. The bytes, if it cannot be decoded. */
  body: string;
  bodyBytes: number;
  /** Why the body cannot be decoded. */
  undecodable?: string;
  contentType?: string;
  properties: Message['properties'];
  group?: string;
  dedupeKey?: string;
  correlationId?: string;
  replyTo?: string;
  /** An ISO instant. */
  expiresAt?: string;
}

const DECODED_BYTES = 16 * 1024 * 1024;
const SHOWN_CHARACTERS = 10_000;

/** Never throws, whatever the payload holds. */
export function describeMessage(work: Work): MessageView {
  const { to, contentType, properties = {}, correlationId, replyTo } = envelopeOf(work);
  const expiresAt = expiryOf(work);
  const source = work.lane.kind === 'subscription' ? subscriptionOf(work.lane) : undefined;
  const { group, key } = to ?? work;
  const view: MessageView = {
    id: messageIdOf(work),
    destination: to?.name ?? source?.topic ?? work.lane.name,
    subscription: source?.subscription,
    ...describeBody(work),
    bodyBytes: work.payload.length,
    contentType,
    properties,
    group,
    dedupeKey: key,
    correlationId,
    replyTo,
    expiresAt: expiresAt === undefined ? undefined : new Date(expiresAt).toJSON(),
  };
  return Object.fromEntries(Object.entries(view).filter(([, value]) => value !== undefined)) as MessageView;
}

function describeBody(work: Work): Pick<MessageView, 'body' | 'undecodable'> {
  try {
    return { body: print(decodeBody(work, DECODED_BYTES)) };
  } catch (error) {
    const start = Buffer.from(work.payload.subarray(0, SHOWN_CHARACTERS));
    return { body: print(start.toString('latin1')), undecodable: printable(messageOf(error)) };
  }
}

function print(value: unknown): string {
  const text = inspect(value, { depth: 8, breakLength: Infinity, compact: true });
  return printable(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text);
}
