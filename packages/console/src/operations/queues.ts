import { checkChoice } from '@beanery/core';
import { TOPIC_ENTRIES } from '@beanery/messaging';
import type { Admin, Lane, StoredState } from '@beanery/store';
import { type Operations, QUEUE_KINDS, type QueueName, type QueueSummary } from './operations.ts';
import { checkName, COUNT_LIMIT, countOf, groupBy, iso, type Reach } from './shared.ts';

const MINUTE = 60_000;
const MINUTES_SHOWN = 60;
const WAITING: StoredState[] = ['ready', 'suspect', 'blocked'];

const keyOf = ({ kind, name }: Lane) => `${kind}:${name}`;

export function queueOperations({ reader, writer }: Reach, declared: () => QueueName[]) {
  return {
    queues: async () => summarise(reader(), declared()),
    pauseQueue: async (queue) => writer().setPaused(checkQueue(queue), true),
    resumeQueue: async (queue) => writer().setPaused(checkQueue(queue), false),
  } satisfies Partial<Operations>;
}

export function checkQueue(queue: QueueName): QueueName {
  return {
    kind: checkChoice(queue.kind, QUEUE_KINDS, "A queue's kind"),
    name: checkName(queue.name, "A queue's name"),
  };
}

export function isQueue(lane: Lane): lane is QueueName {
  return QUEUE_KINDS.some((kind) => kind === lane.kind);
}

export async function lanesWithMessages(admin: Admin): Promise<Lane[]> {
  return (await Promise.all(QUEUE_KINDS.map((kind) => admin.lanes(kind)))).flat();
}

async function summarise(admin: Admin, declared: QueueName[]): Promise<QueueSummary[]> {
  const now = Math.floor(await admin.now());
  const since = (Math.floor(now / MINUTE) - MINUTES_SHOWN + 1) * MINUTE;
  const [filled, paused, subscriptions, traffic] = await Promise.all([
    lanesWithMessages(admin),
    admin.pausedLanes(),
    admin.entryNames(TOPIC_ENTRIES),
    admin.throughput(since),
  ]);
  const parts = groupBy(await countParts(admin, filled, now), ({ lane }) => keyOf(lane));
  const minutes = groupBy(traffic, ({ kind, lane }) => keyOf({ kind, name: lane }));
  const pausedKeys = new Set(paused.map(keyOf));
  const known: Lane[] = [
    ...filled,
    ...paused,
    ...declared,
    ...subscriptions.map((name): Lane => ({ kind: 'subscription', name })),
    ...traffic.map(({ kind, lane }) => ({ kind, name: lane })),
  ];
  const queues = [...new Map(known.filter(isQueue).map((queue) => [keyOf(queue), queue])).values()];
  queues.sort((a, b) => QUEUE_KINDS.indexOf(a.kind) - QUEUE_KINDS.indexOf(b.kind) || (a.name < b.name ? -1 : 1));
  const starts = Array.from({ length: MINUTES_SHOWN }, (_, step) => iso(since + step * MINUTE));

  return queues.map((queue) => {
    const key = keyOf(queue);
    const of = (part: string) => parts.get(key)?.filter((each) => each.part === part) ?? [];
    const oldest = Math.min(...of('depth').map(({ first }) => first ?? Infinity));
    const throughput = starts.map((minute) => ({ minute, done: 0, failed: 0 }));
    for (const { minute, done, failed } of minutes.get(key) ?? []) {
      Object.assign(throughput[(minute - since) / MINUTE] ?? {}, { done, failed });
    }
    return {
      ...queue,
      paused: pausedKeys.has(key),
      depth: countOf(of('depth')),
      delayed: countOf(of('delayed')),
      running: countOf(of('claimed')),
      deadLetters: countOf(of('failed')),
      oldestMillis: oldest === Infinity ? undefined : now - oldest,
      throughput,
    };
  });
}

async function countParts(admin: Admin, lanes: Lane[], now: number) {
  const strands = await admin.strands(lanes, [...WAITING, 'claimed', 'failed']);
  const stretches = strands.flatMap((strand) =>
    WAITING.includes(strand.state)
      ? [
          { ...strand, part: 'depth', to: now + 1 },
          { ...strand, part: 'delayed', from: now + 1 },
        ]
      : [{ ...strand, part: strand.state as string }],
  );
  const tallies = await admin.tally(stretches, COUNT_LIMIT + 1);
  return stretches.map(({ lane, part }, place) => ({ lane, part, ...tallies[place]! }));
}
