import { contentionIn, outline, type Runtime } from '@beanery/container';
import { checkChoice, IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import { type Page, sumOf, type TimerState } from '../operations/index.ts';
import { type Query, queueIn } from './actions.ts';
import type { Subject } from './subject.ts';

const PAGE_SIZE = 25;
/** Of one lock's holders or waiters, or of the overview's lists. */
const LISTED = 8;
const MINUTE = 60_000;
const RANGES = {
  hour: { buckets: 60, bucketMillis: MINUTE },
  day: { buckets: 48, bucketMillis: 30 * MINUTE },
  month: { buckets: 60, bucketMillis: 720 * MINUTE },
};

export type Range = keyof typeof RANGES;

/** What `GET ?view=NAME` gives: all that one page shows. It is private to the page. `null` is what only a container could tell. */
export const VIEWS = {
  async overview(subject) {
    const operations = await subject.operations();
    const [now, health, components, queues, nodes, upcoming] = await Promise.all([
      operations.now(),
      subject.container?.health(),
      operations.timerCounts(),
      operations.queues(),
      operations.nodes(),
      operations.timers({ state: 'waiting', limit: LISTED }),
    ]);
    return {
      now,
      health,
      store: operations.store,
      waitingTimers: sumOf(components.map(({ waiting }) => waiting)),
      failedTimers: sumOf(components.map(({ failed }) => failed)),
      pausedTimers: sumOf(components.map(({ paused }) => paused)),
      depth: sumOf(queues.map(({ depth }) => depth)),
      deadLetters: sumOf(queues.map(({ deadLetters }) => deadLetters)),
      pausedQueues: queues.filter(({ paused }) => paused).length,
      liveNodes: nodes.filter(({ live }) => live).length,
      silentNodes: nodes.filter(({ live }) => !live).length,
      throughput: (queues[0]?.throughput ?? []).map(({ minute }, index) => ({
        minute,
        done: sum(queues.map(({ throughput }) => throughput[index]!.done)),
        failed: sum(queues.map(({ throughput }) => throughput[index]!.failed)),
      })),
      upcoming: upcoming.items,
    };
  },

  async components(subject) {
    return subject.container ? outline(runtimeOf(subject).plan).components : null;
  },

  async locks(subject, { after }) {
    if (!subject.container) return null;
    const busiestFirst = contentionIn(runtimeOf(subject)).sort(
      (a, b) => b.waiters.length - a.waiters.length || b.holders.length - a.holders.length,
    );
    const { items, next } = pageOf(busiestFirst, after);
    const abridged = items.map(({ holders, waiters, ...guard }) => ({
      ...guard,
      held: holders.length,
      waiting: waiters.length,
      holders: holders.slice(0, LISTED),
      waiters: waiters.slice(0, LISTED),
    }));
    return { items: abridged, next };
  },

  async timers(subject, { component, state, after, range = 'hour' }) {
    const span = RANGES[checkChoice(range, Object.keys(RANGES) as Range[], 'range')];
    const operations = await subject.operations();
    const now = await operations.now();
    const [page, components, timeline] = await Promise.all([
      operations.timers({ component, state: state as TimerState | undefined, after, limit: PAGE_SIZE }),
      operations.timerCounts(),
      operations.timeline({ component, from: now, ...span }),
    ]);
    return { ...page, now, timeline, components: components.map((each) => each.component) };
  },

  async queues(subject, { after }) {
    return pageOf(await (await subject.operations()).queues(), after);
  },

  async deadLetters(subject, query) {
    const operations = await subject.operations();
    const queue = query.name === undefined ? undefined : queueIn(query);
    const [now, page, queues] = await Promise.all([
      operations.now(),
      operations.deadLetters({ queue, after: query.after, limit: PAGE_SIZE }),
      operations.queues(),
    ]);
    const affected = queues.filter(({ deadLetters }) => deadLetters.value > 0);
    return { ...page, now, queues: affected.map(({ kind, name, deadLetters }) => ({ kind, name, deadLetters })) };
  },

  async nodes(subject, { after }) {
    const operations = await subject.operations();
    const [now, nodes] = await Promise.all([operations.now(), operations.nodes()]);
    return { ...pageOf(nodes, after), now, self: subject.runtime?.store.nodeId };
  },
} satisfies Record<string, (subject: Subject, query: Query) => Promise<unknown>>;

export type ViewName = keyof typeof VIEWS;
export type View<Name extends ViewName> = Awaited<ReturnType<(typeof VIEWS)[Name]>>;

/** What comes with every view. */
export interface About {
  application?: string;
  readOnly: boolean;
}

function runtimeOf({ runtime }: Subject): Runtime {
  if (runtime) return runtime;
  throw new IllegalStateError('The container has not started, so nothing is deployed yet.');
}

function pageOf<Item>(all: Item[], after = '0'): Page<Item> {
  const start = /^\d{1,9}$/.test(after) ? Number(after) : NaN;
  if (start % PAGE_SIZE !== 0)
    throw new InvalidArgumentError(`after is ${show(after)}, which no page gave as its next.`);
  const end = start + PAGE_SIZE;
  return { items: all.slice(start, end), next: end < all.length ? String(end) : undefined };
}

function sum(numbers: number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}
