import type { Location } from '../location.ts';
import { SqliteDriver } from '../sqlite/sqlite-driver.ts';
import { PostgresDriver } from '../postgres/postgres-driver.ts';
import type { StoreOptions } from '../store.ts';
import type { Activity } from './activity.ts';
import type { Driver } from './driver.ts';

export interface DriverSettings extends Pick<StoreOptions, 'application' | 'lease' | 'log' | 'postgres'> {
  readonly nodeId: string;
  readonly activity: Activity;
  readonly realTime: boolean;
}

/** Loads and opens nothing yet. */
export function createDriver(location: Location, settings: DriverSettings): Driver {
  return location.type === 'postgres'
    ? new PostgresDriver(location.url, settings)
    : new SqliteDriver(location, settings);
}
