import Sqlite from 'better-sqlite3';
import { better, defineQueue, defineWorker, JobStatus } from 'plainjob';
import { sqlitePath } from '../measuring/database.ts';
import { type Job, QUEUE, type Queue, type QueueOptions } from './queue.ts';

const logger = { error: console.error, warn: console.error, info() {}, debug() {} };

/** One worker: its driver is synchronous, so more would only take turns. */
export async function open({ url, resultsUrl }: QueueOptions): Promise<Queue> {
  const db = new Sqlite(sqlitePath(url));
  const queue = defineQueue({ connection: better(db), logger });
  // It sets NORMAL, under which a power cut can undo a commit.
  db.pragma('synchronous = FULL');
  const insert = resultsUrl ? db.prepare('insert into results (n) values (?)') : undefined;
  return {
    send: (job) => queue.add(QUEUE, job),
    sendAll: (jobs) => queue.addMany(QUEUE, jobs),
    async consume(handle) {
      function work({ data }: { data: string }): void {
        const { n } = JSON.parse(data) as Job;
        insert?.run(n);
        handle(n);
      }
      const worker = defineWorker(QUEUE, work, { queue, logger, pollIntervall: 10 });
      const running = worker.start();
      return () => worker.stop().then(() => running);
    },
    unfinished: async () => queue.countJobs() - queue.countJobs({ status: JobStatus.Done }),
    close: async () => queue.close(),
  };
}
