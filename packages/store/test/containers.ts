import { onEnd, recordingLogger } from '@beanery/test-support';
import {
  Container,
  Database,
  Inject,
  Messaging,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
  TransactionAttribute,
} from 'beanery';

/** Runs whatever a test hands it, in the kind of transaction that the method's name says. */
@Stateless
export class Runner {
  @Inject(TimerService) timers;

  async required(work) {
    return work(this.timers);
  }

  @TransactionAttribute('REQUIRES_NEW')
  async requiresNew(work) {
    return work(this.timers);
  }

  @TransactionAttribute('NOT_SUPPORTED')
  async notSupported(work) {
    return work(this.timers);
  }

  @Timeout
  expire() {}
}

@Singleton
export class Locked {
  async run(work) {
    return work();
  }
}

/** A started container with a table `items (name)`. */
export async function deploy(store, { components = [], type = Container, ...options } = {}) {
  const logger = recordingLogger();
  const container = new type({ components: [Runner, Locked, ...components], store, logger, ...options });
  onEnd(() => container.stop({ timeout: 200 }));
  await container.start();
  const db = container.get(Database);
  await db.sql`create table if not exists items (name text primary key)`;
  return {
    container,
    logger,
    db,
    runner: container.get(Runner),
    messaging: container.get(Messaging),
    insert: (name) => db.sql`insert into items values (${name})`,
    items: async () => (await db.sql`select name from items order by name`).map(({ name }) => name),
    /** How many timers and messages are stored. */
    stored: async () => (await db.query(`select count(*) as n from ${table(db, 'work')}`)).rows[0].n,
  };
}

export function table(db, name) {
  return `beanery${db.dialect === 'sqlite' ? '_' : '.'}${name}`;
}

export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
}
