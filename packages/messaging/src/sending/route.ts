import { InvalidArgumentError } from '@beanery/core';
import { type Change, encodeValue, type Lane, newId, packChanges, type WorkChange } from '@beanery/store';
import { encodeContent } from '../amqp/content.ts';
import { type Draft, decodeBody, type Envelope } from '../envelope.ts';
import { copyId, OUTBOX, queueLane } from '../lanes.ts';
import type { Subscriptions } from '../subscriptions.ts';
import type { Terms } from './send-options.ts';

/** Each copy holds the message's properties as text of its own. */
const MOST_LOOSE_COPIES = 500;

/** The way from a send to the store: straight into the consumers' lanes, or into the outbox. */
export interface Route {
  readonly maxBytes: number;
  /** Takes a copy of the body. `what` names it in an error. */
  draft(id: string, body: unknown, terms: Terms, what: string): Draft;
  /** The body as its listener will get it, which is what a schema must accept. */
  asReceived(draft: Draft, body: unknown): unknown;
  toQueue(name: string, draft: Draft): WorkChange;
  toTopic(name: string, draft: Draft): Change[] | Promise<Change[]>;
}

export function storeRoute(subscriptions: Subscriptions, maxBytes: number): Route {
  return {
    maxBytes,
    draft(id, body, { dueAt, priority, key, group, details }, what) {
      return { id, dueAt, priority, key, group, details, payload: encodeValue(body, what, maxBytes) };
    },
    asReceived: (_, body) => body,
    toQueue: (name, draft) => add(queueLane(name), draft),
    async toTopic(name, draft) {
      const lanes = await subscriptions.lanesFor(name, draft.details.properties);
      const copies = lanes.map((lane) => addCopy(lane, draft));
      return copies.length > MOST_LOOSE_COPIES ? packChanges(copies) : copies;
    },
  };
}

export function brokerRoute(maxBytes: number): Route {
  return {
    maxBytes,
    draft(id, body, terms, what) {
      const { properties } = terms.details;
      if (properties && ('CC' in properties || 'BCC' in properties)) {
        throw new InvalidArgumentError('RabbitMQ reads the properties CC and BCC as routing keys. Use another name.');
      }
      const { payload, contentType } = encodeContent(body, what, maxBytes);
      return { ...terms, id, payload, details: { ...terms.details, contentType } };
    },
    asReceived: (draft) => decodeBody(draft, maxBytes),
    toQueue: (name, draft) => toOutbox('queue', name, draft),
    toTopic: (name, draft) => [toOutbox('topic', name, draft)],
  };
}

export function addCopy(lane: Lane, draft: Draft): WorkChange {
  return add(lane, { ...draft, id: copyId(draft.id, lane), details: { ...draft.details, id: draft.id } });
}

/** Through the outbox, the removal of a subscription's queue commits with its caller and outlasts an outage. */
export function removeBrokerQueue(name: string, now: number): Change {
  return toOutbox('unsubscribe', name, { id: newId(), dueAt: now, details: {}, payload: new Uint8Array() });
}

/** One lane serves all destinations, so groups and keys are prefixed with theirs. */
function toOutbox(kind: NonNullable<Envelope['to']>['kind'], name: string, draft: Draft): WorkChange {
  const { group, key } = draft;
  return add(OUTBOX, {
    ...draft,
    group: group && JSON.stringify([kind, name, group]),
    key: key && JSON.stringify([kind, name, key]),
    details: { ...draft.details, to: { kind, name, group, key } },
  });
}

function add(lane: Lane, { id, dueAt, priority, key, group, details, payload }: Draft): WorkChange {
  const { expiresAt } = details;
  return { type: 'add', work: { id, lane, dueAt, priority, key, group, expiresAt, details, payload } };
}
