import { existsSync } from 'node:fs';
import { printable } from '@beanery/core';
import { detached } from '@beanery/transaction';
import { type DirectOptions, openDirect } from '../direct.ts';
import type { Dialect, Driver } from '../driver/driver.ts';
import { run } from '../driver/script.ts';
import { StoreUnavailableError } from '../errors.ts';
import { newId } from '../id.ts';
import { DEFAULT_STORE_URL, locate } from '../location.ts';
import { nodeOf } from '../node-store.ts';
import { applyWrites } from '../statements/apply.ts';
import { laneKey } from '../statements/rows.ts';
import type { Store } from '../store.ts';
import { Admin } from './admin.ts';

/** Opens a store that exists and is up to date. It joins no application, so it is no node. */
export async function openAdmin(options: Omit<DirectOptions, 'migrate'>): Promise<Admin> {
  const { application, url = DEFAULT_STORE_URL } = options;
  const location = locate(url);
  if (location.type === 'file' && !existsSync(location.path)) {
    throw new StoreUnavailableError(
      `There is no store at ${printable(location.path)}. Name another with --store, start the application, or run: beanery migrate`,
    );
  }
  const driver = await openDirect({ ...options, migrate: false });
  return new Admin({
    application,
    driver,
    exists: async () => true,
    now: () => timeAt(driver),
    async write(changes) {
      const now = await timeAt(driver);
      const writer = { application, nodeId: newId(), now: () => now };
      await driver.transact(() => applyWrites(driver, writer, { settlements: [], changes }));
    },
    wake: (lane) => driver.announce(laneKey(lane)),
    close: () => driver.close(),
  });
}

/** Works through a node's own store, outside any transaction of the caller, and leaves it open. */
export function adminOf(store: Store): Admin {
  const node = nodeOf(store);
  return new Admin({
    application: node.application,
    driver: node.driver,
    async exists() {
      await store.open();
      return node.isOpen;
    },
    now: async () => store.now(),
    write: async (changes) => detached(() => store.write(changes)),
    wake(lane) {
      node.driver.announce(laneKey(lane));
      node.membership.onChange?.();
    },
    close: async () => {},
  });
}

export function dialectOf(url: string): Dialect {
  return locate(url).type === 'postgres' ? 'postgres' : 'sqlite';
}

async function timeAt(driver: Driver): Promise<number> {
  return (await driver.read(run<{ now: number }>('select beanery.now() as now'))).rows[0]!.now;
}
