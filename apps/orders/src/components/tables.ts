import { Database, Inject, Produces, Singleton, token } from 'beanery';
import { createKysely } from 'beanery/kysely';
import type { Kysely } from 'kysely';

interface Schema {
  orders: {
    id: string;
    customer: string;
    sku: string;
    quantity: number;
    cents: number;
    status: 'placed' | 'paid' | 'expired';
  };
  invoices: { order_id: string; cents: number; state: 'open' | 'settled' | 'void' };
  shipments: { order_id: string; state: 'reserved' | 'shipped' | 'released' };
}

/** Kysely on the store's database, so that rows commit together with timers and messages. */
export type Db = Kysely<Schema>;
export const Db = token<Db>('Db');

@Singleton
export class Tables {
  @Inject(Database) database!: Database;

  @Produces(Db)
  async open(): Promise<Db> {
    // Two nodes that create one table at the same moment would collide.
    if (this.database.dialect === 'postgres') await this.database.sql`select pg_advisory_xact_lock(hashtext('orders'))`;
    await this.database.sql`
      create table if not exists orders (
        id text primary key,
        customer text not null,
        sku text not null,
        quantity integer not null,
        cents integer not null,
        status text not null
      )`;
    await this.database.sql`
      create table if not exists invoices (order_id text primary key, cents integer not null, state text not null)`;
    await this.database.sql`create table if not exists shipments (order_id text primary key, state text not null)`;
    return createKysely<Schema>(this.database);
  }
}
