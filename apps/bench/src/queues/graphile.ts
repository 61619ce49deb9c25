import { Logger, makeWorkerUtils, run, type Task } from 'graphile-worker';
import { connect } from '../measuring/database.ts';
import { CALLERS, CONCURRENCY, countOf, type Job, QUEUE, type Queue, type QueueOptions } from './queue.ts';

export async function open({ url, resultsUrl }: QueueOptions): Promise<Queue> {
  const preset = {
    worker: {
      connectionString: url,
      maxPoolSize: CALLERS,
      concurrentJobs: CONCURRENCY,
      pollInterval: 100,
      localQueue: { size: 500 },
      completeJobBatchDelay: 0,
      failJobBatchDelay: 0,
      // It would log a line for each job.
      logger: new Logger(() => (level, message) => void (level === 'error' && console.error(message))),
    },
  };
  const utils = await makeWorkerUtils({ preset });
  await utils.migrate();
  const db = await connect(url);
  return {
    send: (job) => utils.addJob(QUEUE, job),
    sendAll: (jobs) => utils.addJobs(jobs.map((payload) => ({ identifier: QUEUE, payload }))),
    async consume(handle) {
      const task: Task = async (payload, helpers) => {
        const { n } = payload as Job;
        if (resultsUrl) await helpers.query('insert into results (n) values ($1)', [n]);
        handle(n);
      };
      const runner = await run({ preset, taskList: { [QUEUE]: task }, parsedCronItems: [], noHandleSignals: true });
      return () => runner.stop();
    },
    unfinished: (limit) => db.number(countOf('graphile_worker._private_jobs', limit)),
    async close() {
      await utils.release();
      await db.close();
    },
  };
}
