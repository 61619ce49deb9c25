import type { Duration, Logger } from '@beanery/core';
import type { RetryPolicy } from '@beanery/store';
import type { TransactionAttributeType } from '@beanery/transaction';
import type { Class, Token } from './tokens.ts';

/** What a container deploys, and where it keeps its work. The configuration overrides what is set here. */
export interface ContainerOptions {
  /** Separates applications that share one database. Default `'app'`. */
  name?: string;
  /** Folders, files or globs whose exported classes are deployed. */
  scan?: string | URL | (string | URL)[];
  components?: Class[];
  providers?: Provider<any>[];
  /** Run around every component's methods, before the component's own interceptors. */
  interceptors?: Class[];
  /** `'sqlite:PATH'`, `'sqlite::memory:'` or `'postgres://…'`. Default: a SQLite file under `.beanery/`. */
  store?: string;
  /** For a PostgreSQL store. */
  postgres?: {
    /** The most connections that the application's SQL may hold. Default 10. */
    poolSize?: number;
    /** The most connections that the store opens for timers and messages, at least 2. Default 8. */
    storeConnections?: number;
    /** TLS, as `pg` takes it. */
    ssl?: boolean | object;
  };
  /** `'amqp://…'`. Default: messages live in the store. */
  broker?: string;
  /** A JSON, YAML or .env file, or the values themselves. Environment variables override it. */
  config?: string | URL | Record<string, unknown>;
  /** How long work claimed by a silent node stays claimed. Default 30 s. */
  lease?: Duration;
  /** The largest message body. Default 1 MiB. */
  maxBodyBytes?: number;
  /** Where @Asynchronous methods run. Each, `default` too, runs 64 at once and queues 10,000 unless set here. */
  executors?: Record<string, { concurrency?: number; queue?: number }>;
  defaults?: {
    /** Default 30 s. */
    accessTimeout?: Duration;
    /** Counted from a transaction's first SQL statement. Default 5 minutes. */
    transactionTimeout?: Duration;
    /** Default `'REQUIRED'`. `'SUPPORTS'` turns transactions off, but where a method or a caller asks for one. */
    transaction?: TransactionAttributeType;
    /** Instances of a stateless component. Default 64. */
    poolSize?: number;
    /** Messages that a listener handles at once. Default 10. */
    concurrency?: number;
    /** Default 30 minutes. */
    statefulTimeout?: Duration;
    timerRetry?: RetryPolicy;
    messageRetry?: RetryPolicy;
  };
  /** Default: warnings and errors go to the console. */
  logger?: Logger | false;
}

/** Makes something injectable that is not a decorated class. Each gives one value for the whole container. */
export type Provider<T = unknown> = { provide: Token<T>; name?: string } & (
  | { useValue: T }
  | { useClass: Class<T> }
  | { useFactory: (...dependencies: any[]) => T | Promise<T>; inject?: Token[]; dispose?: (value: T) => unknown }
);
