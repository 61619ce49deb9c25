import { Queue as BullQueue, Worker } from 'bullmq';
import { connect } from '../measuring/database.ts';
import { CONCURRENCY, type Job, job, QUEUE, type Queue, type QueueOptions, type Timers } from './queue.ts';

export async function open({ url, resultsUrl }: QueueOptions): Promise<Queue & Timers> {
  const { hostname, port } = new URL(url);
  const connection = { host: hostname, port: Number(port) };
  const queue = new BullQueue<Job>(QUEUE, { connection, defaultJobOptions: { removeOnComplete: true } });
  await queue.waitUntilReady();
  const results = resultsUrl ? await connect(resultsUrl) : undefined;
  const insert = results?.prepare('insert into results (n) values (?)');
  return {
    send: (data) => queue.add(QUEUE, data),
    sendAll: (jobs) => queue.addBulk(jobs.map((data) => ({ name: QUEUE, data }))),
    schedule(n, dueAt) {
      const timestamp = Date.now();
      return queue.add(QUEUE, job(n), { timestamp, delay: Math.max(dueAt - timestamp, 0) });
    },
    async consume(handle) {
      const worker = new Worker<Job>(
        QUEUE,
        async ({ data }) => {
          if (insert) await insert(data.n);
          handle(data.n);
        },
        { connection, concurrency: CONCURRENCY },
      );
      await worker.waitUntilReady();
      return () => worker.close();
    },
    unfinished: () => queue.getJobCountByTypes('waiting', 'active', 'delayed', 'failed'),
    close: () => queue.close().then(results?.close),
  };
}

export async function openTimers(url: string, handle: (n: number) => void): Promise<Timers> {
  const queue = await open({ url });
  const stop = await queue.consume(handle);
  return { ...queue, close: () => stop().then(queue.close) };
}
