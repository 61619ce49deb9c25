import {
  Container,
  Database,
  Inject,
  type Message,
  MessageDriven,
  Messaging,
  Stateless,
  Timeout,
  type Timer,
  TimerService,
} from 'beanery';
import { connect, type Connection } from '../measuring/database.ts';
import { CONCURRENCY, countOf, type Job, job, QUEUE, type Queue, type QueueOptions, type Timers } from './queue.ts';

const LISTENING = { queue: QUEUE, concurrency: CONCURRENCY, deliveryActive: false };

/** The components are made by the container, so what they report to is kept here. */
export const handlers = { message: (_n: number): void => {}, timer: (_n: number): void => {} };

@MessageDriven(LISTENING)
export class Listener {
  async onMessage({ body }: Message<Job>): Promise<void> {
    handlers.message(body.n);
  }
}

@MessageDriven(LISTENING)
class InsertingListener {
  @Inject(Database) db!: Database;

  async onMessage({ body }: Message<Job>): Promise<void> {
    await this.db.sql`insert into results (n) values (${body.n})`;
    handlers.message(body.n);
  }
}

@Stateless
export class Reminders {
  @Inject(TimerService) timers!: TimerService;

  async set(n: number, dueAt: number, key?: string): Promise<void> {
    await this.timers.createSingleActionTimer(new Date(dueAt), { info: job(n), key });
  }

  /** Sets the timers from `from` up to `to` in one transaction, with the keys `prefix:n`. */
  async setAll(prefix: string, from: number, to: number, dueAt: number): Promise<void> {
    const sets: Promise<void>[] = [];
    for (let n = from; n < to; n++) sets.push(this.set(n, dueAt, `${prefix}:${n}`));
    await Promise.all(sets);
  }

  @Timeout
  async remind(timer: Timer<Job>): Promise<void> {
    handlers.timer(timer.getInfo().n);
  }
}

/** How many timers and messages the store holds. */
export function storedWork(db: Connection, limit?: number): Promise<number> {
  return db.number(countOf(db.dialect === 'sqlite' ? 'beanery_work' : 'beanery.work', limit));
}

export async function open({ url, resultsUrl }: QueueOptions): Promise<Queue & { messaging: Messaging }> {
  const listener = resultsUrl ? InsertingListener : Listener;
  const container = new Container({ store: url, components: [listener] });
  const messaging = await container.start().then(() => container.get(Messaging));
  return {
    ...(await watch(container, url)),
    messaging,
    send: (body) => messaging.send(QUEUE, body),
    sendAll: (bodies) => messaging.sendAll(QUEUE, bodies),
    async consume(handle) {
      handlers.message = handle;
      await messaging.startDelivery(listener);
      return () => messaging.stopDelivery(listener);
    },
  };
}

export async function openTimers(url: string, handle: (n: number) => void): Promise<Timers> {
  handlers.timer = handle;
  const container = new Container({ store: url, components: [Reminders] });
  const reminders = await container.start().then(() => container.get(Reminders));
  return { ...(await watch(container, url)), schedule: (n, dueAt) => reminders.set(n, dueAt) };
}

async function watch(container: Container, url: string): Promise<Pick<Queue, 'unfinished' | 'close'>> {
  const db = await connect(url);
  return { unfinished: (limit) => storedWork(db, limit), close: () => container.stop().then(db.close) };
}
