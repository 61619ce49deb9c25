import {
  Database,
  Inject,
  Messaging,
  PostConstruct,
  Singleton,
  Timeout,
  type Timer,
  TimerService,
  Value,
} from 'beanery';
import { notices } from './notices.ts';

type Step = 'warn' | 'remove';

/** Each method is one transaction, so an account, its timers and its notices never disagree. */
@Singleton
export class Accounts {
  @Inject(Database) db!: Database;
  @Inject(TimerService) timers!: TimerService;
  @Inject(Messaging) messaging!: Messaging;
  @Value('accounts.warnAfter', { default: '23 days' }) warnAfter!: string;
  @Value('accounts.removeAfter', { default: '30 days' }) removeAfter!: string;

  @PostConstruct
  async createTable() {
    await this.db.sql`create table if not exists accounts (address text primary key)`;
  }

  async open(address: string) {
    await this.db.sql`insert into accounts (address) values (${address})`;
    await this.use(address);
  }

  /** Starts the 30 days again: a timer with a key replaces the one before it. */
  async use(address: string) {
    const found = await this.db.sql`select 1 from accounts where address = ${address}`;
    if (found.length === 0) throw new Error(`There is no account ${address}.`);
    const timers = this.timers.forEntity(address);
    await timers.createSingleActionTimer<Step>(this.warnAfter, { key: `warn:${address}`, info: 'warn' });
    await timers.createSingleActionTimer<Step>(this.removeAfter, { key: `remove:${address}`, info: 'remove' });
  }

  async close(address: string) {
    await this.db.sql`delete from accounts where address = ${address}`;
    await this.timers.forEntity(address).cancelAll();
  }

  async list(): Promise<string[]> {
    const rows = await this.db.sql<{ address: string }>`select address from accounts order by address`;
    return rows.map(({ address }) => address);
  }

  @Timeout
  async idle(timer: Timer<Step>) {
    const to = timer.getEntityId()!;
    if (timer.getInfo() === 'warn') {
      await this.messaging.send(notices, { to, text: 'Use your account soon, or it will be removed.' });
    } else {
      await this.close(to);
      await this.messaging.send(notices, { to, text: 'Your account has been removed.' });
    }
  }
}
