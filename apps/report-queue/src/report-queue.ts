import {
  Clock,
  Database,
  Inject,
  Lock,
  PostConstruct,
  Schedule,
  Singleton,
  Timeout,
  type Timer,
  TimerService,
  token,
  Value,
} from 'beanery';

export const Say = token<(line: string) => void>('Say');

/** READ lets the check and the report overlap. Under the default WRITE lock the check would wait for the report. */
@Singleton
@Lock('READ')
export class ReportQueue {
  @Inject(Database) db!: Database;
  @Inject(TimerService) timers!: TimerService;
  @Inject(Clock) clock!: Clock;
  @Inject(Say) say!: (line: string) => void;
  @Value('reports.takes', { default: '2 minutes' }) takes!: string;

  @PostConstruct
  async createTable() {
    await this.db.sql`create table if not exists reports (name text primary key, asked text not null)`;
  }

  async ask(name: string) {
    await this.db.sql`insert into reports values (${name}, ${this.clock.now()}) on conflict do nothing`;
  }

  async waiting(): Promise<string[]> {
    const rows = await this.db.sql<{ name: string }>`select name from reports order by asked, name`;
    return rows.map(({ name }) => name);
  }

  @Schedule('${reports.check:*/5 * * * * *}')
  async check() {
    // A timer is listed until its callback has succeeded, so this finds a report that is running.
    const running = await this.timers.findTimer('report');
    if (running) return this.say(`check: busy with ${running.getInfo()}`);
    const [next] = await this.waiting();
    if (next === undefined) return this.say('check: nothing to do');
    this.say(`check: starting ${next}`);
    await this.timers.createSingleActionTimer(0, { key: 'report', info: next });
  }

  @Timeout
  async report(timer: Timer<string>) {
    // The slow work comes first: from its first write on, a transaction holds SQLite's only write lock.
    await this.clock.sleep(this.takes);
    await this.db.sql`delete from reports where name = ${timer.getInfo()}`;
    this.say(`finished ${timer.getInfo()}`);
  }
}
