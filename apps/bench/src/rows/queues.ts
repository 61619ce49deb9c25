import { CALLERS } from '../queues/queue.ts';
import { above, atLeast, beanery, type Goal, rival, type Row, SQL_STORES } from '../runner/row.ts';

const graphile = rival('graphile-worker', 'graphile', 'postgres');
const pgBoss = rival('pg-boss', 'pgBoss', 'postgres');
const bullmq = rival('BullMQ', 'bullmq', 'redis');
const durableBullmq = rival('BullMQ, appendfsync always', 'bullmq', 'redis-always');

/** The rows of durable work. `scale` shrinks every size and length of time. */
export function queueRows(scale: number): Row[] {
  const sends = (callers: number, goal: Goal) => ({
    program: 'send',
    input: { callers, ms: 3000 * scale },
    figures: [{ key: 'perSecond', unit: 'sends/s', goal }],
  });
  const drains = (goal: Goal, more?: object) => ({
    program: 'drain',
    input: { count: 20_000 * scale, warmUp: 10_000 * scale, ...more },
    figures: [{ key: 'perSecond', unit: 'messages/s', goal }],
  });
  const inserts = drains(above(1), { inserts: true, warmUp: 6000 * scale, ms: 2000 * scale });

  return [
    {
      name: 'send-32-postgres',
      work: 'Durable sends from 32 callers, PostgreSQL',
      ...sends(CALLERS, atLeast(10)),
      sides: [beanery('postgres'), graphile, { ...pgBoss, peer: 'shown' }],
    },
    {
      name: 'send-32-sqlite',
      work: 'Durable sends from 32 callers, SQLite',
      ...sends(CALLERS, atLeast(2)),
      sides: [beanery('sqlite'), durableBullmq],
    },
    ...SQL_STORES.map(({ store, storeName }) => ({
      name: `send-1-${store}`,
      work: `Durable sends from one caller, ${storeName}`,
      ...sends(1, atLeast(0.8)),
      sides: [beanery(store), rival('single-row commits', 'bareTable', store)],
    })),
    {
      name: 'drain-postgres',
      work: 'Drain 20,000 messages, PostgreSQL',
      ...drains(atLeast(1.5)),
      sides: [beanery('postgres'), graphile],
    },
    {
      name: 'drain-sqlite',
      work: 'Drain 20,000 messages, SQLite',
      note: 'A default Redis does not write an acknowledgement to disk before it answers.',
      ...drains(atLeast(3)),
      sides: [beanery('sqlite'), bullmq, { ...durableBullmq, peer: 'shown' }],
    },
    {
      name: 'insert-postgres',
      work: 'Drain with a handler that inserts a row, PostgreSQL',
      note:
        'Beanery commits each row with its acknowledgement. pg-boss does so for 200 jobs at a time, which fail ' +
        'together. graphile-worker commits them apart, so a crash can repeat the row.',
      ...inserts,
      sides: [beanery('postgres'), pgBoss, graphile],
    },
    {
      name: 'insert-sqlite',
      work: 'Drain with a handler that inserts a row, SQLite',
      note: 'Beanery commits each row with its acknowledgement. The peers commit them apart, so a crash can repeat the row.',
      ...inserts,
      sides: [beanery('sqlite'), rival('plainjob', 'plainjob', 'sqlite'), bullmq],
    },
    ...SQL_STORES.map(({ store, storeName }) => ({
      name: `lateness-${store}`,
      work: `The lateness of 500 timers set for 1 to 3 s ahead, ${storeName}`,
      program: 'lateness',
      input: { count: 500 * scale, ms: 1000 * scale },
      sides: [beanery(store), bullmq],
      figures: [{ key: 'p99', unit: 'p99, ms', inverse: true, goal: atLeast(5) }],
    })),
  ];
}
