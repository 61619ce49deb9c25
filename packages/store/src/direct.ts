import { createLog } from '@beanery/core';
import { Activity } from './driver/activity.ts';
import { createDriver } from './driver/create-driver.ts';
import type { Dialect, Driver, OpenOptions } from './driver/driver.ts';
import { newId } from './id.ts';
import { DEFAULT_STORE_URL, locate } from './location.ts';
import { POSTGRES_MIGRATIONS } from './postgres/migrations.ts';
import { SQLITE_MIGRATIONS } from './sqlite/migrations.ts';
import type { StoreOptions } from './store.ts';

export type DirectOptions = Pick<StoreOptions, 'url' | 'application' | 'postgres'> & OpenOptions;

/** Opens a store for a tool: it runs scripts with `read` and `transact`, and is no node of the application. */
export async function openDirect({ url = DEFAULT_STORE_URL, application, postgres, ...options }: DirectOptions) {
  const driver: Driver = createDriver(locate(url), {
    application,
    postgres,
    nodeId: newId(),
    lease: 30_000,
    log: createLog(false),
    activity: new Activity(),
    realTime: true,
  });
  await driver.open(options);
  return driver;
}

/** The SQL of each migration, in order. */
export function migrationsOf(dialect: Dialect): readonly string[] {
  return dialect === 'sqlite' ? SQLITE_MIGRATIONS : POSTGRES_MIGRATIONS;
}
