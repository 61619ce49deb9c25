import { Container, Messaging } from 'beanery';
import { connect } from '../measuring/database.ts';
import { spread } from '../measuring/timing.ts';
import { Reminders } from '../queues/beanery.ts';
import { type Backlog, farFuture } from '../queues/backlog.ts';
import { fill, QUEUE } from '../queues/queue.ts';

const BATCH = 2000;

/** Fills a store for the `pending` program. */
export default async function fillStore({ url, kind, pending }: Backlog) {
  const container = new Container({ store: url, components: [Reminders] });
  await container.start();
  if (kind === 'messages') {
    await fill({ sendAll: (jobs) => container.get(Messaging).sendAll(QUEUE, jobs) }, pending);
  } else {
    await spread(Math.ceil(pending / BATCH), 2, (batch) => {
      const from = batch * BATCH;
      return container.get(Reminders).setAll('pending', from, Math.min(from + BATCH, pending), farFuture());
    });
  }
  await container.stop();
  // What the server would otherwise do in the background, in the middle of a run.
  const db = await connect(url);
  if (db.dialect === 'postgres') for (const command of ['vacuum analyze', 'checkpoint']) await db.run(command);
  await db.close();
  return {};
}
