export const QUEUE = 'jobs';
export const CONCURRENCY = 24;
export const CALLERS = 32;

export interface Job {
  n: number;
  to: string;
  subject: string;
}

/** The payload of every side. */
export function job(n: number): Job {
  return { n, to: 'ada@example.com', subject: 'Your seats are held for ten minutes' };
}

export interface Sender {
  /** Resolves once the job is stored. */
  send(job: Job): unknown;
  /** How many stored jobs have not been acknowledged, counting up to `limit`. */
  unfinished(limit?: number): Promise<number>;
  close(): Promise<void>;
}

export interface Queue extends Sender {
  sendAll(jobs: Job[]): unknown;
  /** Starts handling jobs, and gives the function that stops it. */
  consume(handle: (n: number) => void): Promise<() => Promise<unknown>>;
}

export interface Timers {
  /** Has the number handled at `dueAt`, in milliseconds since 1970. */
  schedule(n: number, dueAt: number): Promise<unknown>;
  unfinished: Sender['unfinished'];
  close(): Promise<void>;
}

export interface QueueOptions {
  url: string;
  /** The database where each job's handler inserts a row into `results`, if it is to. */
  resultsUrl?: string;
}

export const queues = {
  beanery: () => import('./beanery.ts'),
  bullmq: () => import('./bullmq.ts'),
  graphile: () => import('./graphile.ts'),
  pgBoss: () => import('./pg-boss.ts'),
  plainjob: () => import('./plainjob.ts'),
};

/** Sends `count` jobs, numbered from 0, in bulk. */
export async function fill(queue: Pick<Queue, 'sendAll'>, count: number): Promise<void> {
  for (let from = 0; from < count; from += 5000) {
    await queue.sendAll(Array.from({ length: Math.min(5000, count - from) }, (_, index) => job(from + index)));
  }
}

export function countOf(rows: string, limit = 2 ** 31): string {
  return `select count(*) from (select 1 from ${rows} limit ${limit}) as found`;
}
