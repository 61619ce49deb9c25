import { PgBoss } from 'pg-boss';
import { connect } from '../measuring/database.ts';
import { CALLERS, CONCURRENCY, countOf, type Job, QUEUE, type Queue, type QueueOptions } from './queue.ts';

const WORKING = {
  batchSize: 200,
  localConcurrency: CONCURRENCY,
  burstWhenBatchFull: true,
  pollingIntervalSeconds: 0.5,
} as const;

/** NOTIFY stays off: it slows sends, and a backlog is drained in bursts without it. */
export async function open({ url, resultsUrl }: QueueOptions): Promise<Queue> {
  const boss = new PgBoss({ connectionString: url, max: CALLERS });
  boss.on('error', console.error);
  await boss.start();
  await boss.createQueue(QUEUE);
  const db = await connect(url);

  function work(handle: (n: number) => void): Promise<string> {
    if (!resultsUrl) return boss.work<Job>(QUEUE, WORKING, async (jobs) => jobs.forEach(({ data }) => handle(data.n)));
    return boss.work(QUEUE, { ...WORKING, transactional: true }, async (jobs, transaction) => {
      for (const { data } of jobs) {
        const { n } = data as Job;
        await transaction.executeSql('insert into results (n) values ($1)', [n]);
        handle(n);
      }
    });
  }

  return {
    send: (job) => boss.send(QUEUE, job),
    sendAll: (jobs) =>
      boss.insert(
        QUEUE,
        jobs.map((data) => ({ data })),
      ),
    async consume(handle) {
      await work(handle);
      return () => boss.offWork(QUEUE, { wait: true });
    },
    unfinished: (limit) => db.number(countOf(`pgboss.job where name = '${QUEUE}' and state <> 'completed'`, limit)),
    close: () => boss.stop().then(db.close),
  };
}
