import { ConcurrencyManagement, Database, Inject, PostConstruct, Singleton } from 'beanery';

/** The seats of every show, in a table. It keeps no state, so it needs no lock. */
@Singleton
@ConcurrencyManagement('BEAN')
export class Seats {
  @Inject(Database) private db!: Database;

  @PostConstruct
  async createTable() {
    await this.db.sql`create table if not exists seats (
      show text, seat integer, buyer text, paid integer not null default 0, ticket text, primary key (show, seat)
    )`;
  }

  async add(show: string, count: number) {
    for (let seat = 1; seat <= count; seat++)
      await this.db.sql`insert into seats (show, seat) values (${show}, ${seat})`;
  }

  /** Each change states what it expects, so it is right on several nodes too, where a lock would not reach. */
  async hold(show: string, seat: number, buyer: string) {
    return this.changed(this.db.sql`
      update seats set buyer = ${buyer} where show = ${show} and seat = ${seat} and buyer is null returning seat`);
  }

  async markPaid(show: string, seat: number, buyer: string) {
    return this.changed(this.db.sql`
      update seats set paid = 1 where show = ${show} and seat = ${seat} and buyer = ${buyer} and paid = 0 returning seat`);
  }

  async release(show: string, seat: number) {
    return this.changed(this.db.sql`
      update seats set buyer = null where show = ${show} and seat = ${seat} and paid = 0 returning seat`);
  }

  async attachTicket(show: string, seat: number, ticket: string) {
    await this.db.sql`update seats set ticket = ${ticket} where show = ${show} and seat = ${seat}`;
  }

  async count(show: string) {
    const [counts] = await this.db.sql<{ free: number; tickets: number }>`
      select count(*) - count(buyer) as free, count(ticket) as tickets from seats where show = ${show}`;
    return counts!;
  }

  private async changed(rows: Promise<unknown[]>) {
    return (await rows).length > 0;
  }
}
