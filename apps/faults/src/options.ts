import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { hasPooler } from '@beanery/test-support';
import { FAULTS } from './faults/index.ts';
import { type StoreKind, STORES } from './stores/testbed.ts';

export const USAGE = `Usage: npm run test:faults -- [--minutes N] [--seed S] [--store ${STORES.join('|')}] [--faults A,B]`;

export interface Options {
  minutes: number;
  seed: number;
  stores: readonly StoreKind[];
  faults: string[] | undefined;
}

export function readOptions(args: string[]): Options {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ args, options: { minutes: text, seed: text, store: text, faults: text } });
  const minutes = Number(values.minutes ?? 1);
  if (!(minutes >= 0)) throw new Error('--minutes takes a number, 0 or more.');
  const seed = Number(values.seed ?? randomInt(1_000_000));
  if (!Number.isSafeInteger(seed)) throw new Error('--seed takes a whole number.');
  const stores = STORES.filter((store) => store === (values.store ?? store));
  if (stores.length === 0) throw new Error(`--store takes one of ${STORES.join(', ')}.`);
  if (stores.includes('pgbouncer') && !hasPooler) {
    throw new Error('PgBouncer is not installed. Install it, or name another store with --store.');
  }
  const names = FAULTS.map(({ name }) => name);
  const faults = values.faults?.split(',');
  if (faults?.some((name) => !names.includes(name))) throw new Error(`--faults takes some of ${names.join(',')}.`);
  return { minutes, seed, stores, faults };
}
