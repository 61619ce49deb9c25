import type { Network } from './network.ts';

export const STORES = ['sqlite', 'postgres', 'pgbouncer'] as const;
export type StoreKind = (typeof STORES)[number];

/** The application's one table. It has no unique key, so that a doubled effect shows. */
export const SCHEMA = ['create table effects (tx text, subject text)', 'create index by_subject on effects (subject)'];

interface Database {
  /** The store's URL for a node. */
  urlFor(node: number): string;
  /** The name of Beanery's table of timers and messages. */
  workTable: string;
  /** Runs a statement past every fault of the network. */
  query<Row>(sql: string): Promise<Row[]>;
  backUp(): Promise<void>;
  restore(): Promise<void>;
  close(): Promise<void>;
}

export interface SqliteTestbed extends Database {
  kind: 'sqlite';
}

export interface PostgresTestbed extends Database {
  kind: 'postgres' | 'pgbouncer';
  networkOf(node: number): Network;
  /** Between PgBouncer and the server. */
  poolerNetwork: Network | undefined;
  /** Stops the server, in order or as a crash would, and starts it again once `whileDown` has ended. */
  restart(how: 'orderly' | 'crash', whileDown: () => Promise<unknown>): Promise<void>;
}

/** A round's own database, with all that lies between it and the nodes. */
export type Testbed = SqliteTestbed | PostgresTestbed;
