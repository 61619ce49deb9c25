export type StoreKind = 'sqlite' | 'postgres' | 'redis' | 'redis-always';

export const SQL_STORES = [
  { store: 'sqlite', storeName: 'SQLite' },
  { store: 'postgres', storeName: 'PostgreSQL' },
] as const;

export interface Row {
  name: string;
  work: string;
  /** The file in programs/ that each side runs. */
  program: string;
  /** What the program is given on every side, with the side's own input and the `url` of its store. */
  input: object;
  /** A program that fills each side's store once. Without one, every run gets an empty store. */
  fill?: string;
  /** The first is compared with each of the others. */
  sides: Side[];
  figures: Figure[];
  /** It watches for a long time, and so is run one time only. */
  once?: boolean;
  /** How much longer than usual a run may take, in milliseconds. */
  extraTime?: number;
  note?: string;
}

export interface Side {
  name: string;
  input?: object;
  store?: StoreKind;
  /** It is not Beanery. The goal is set against each `rival`; the others are only `shown`. */
  peer?: 'rival' | 'shown';
}

export interface Figure {
  /** Its name in the program's result. */
  key: string;
  unit: string;
  /** The ratio is the first side's median over the other's, or with this the other's over the first's. */
  inverse?: boolean;
  goal?: Goal;
}

/** It judges the ratio, or in a row of one side the median. */
export interface Goal {
  text: string;
  holds(value: number): boolean;
}

export const atLeast = (least: number): Goal => ({ text: `>= ${least}`, holds: (value) => value >= least });
export const atMost = (most: number): Goal => ({ text: `<= ${most}`, holds: (value) => value <= most });
export const above = (bound: number): Goal => ({ text: `> ${bound}`, holds: (value) => value > bound });
export const below = (bound: number): Goal => ({ text: `< ${bound}`, holds: (value) => value < bound });

export function beanery(store?: StoreKind, using = 'beanery'): Side {
  return { name: 'Beanery', input: { using }, store };
}

export function rival(name: string, using: string, store?: StoreKind): Side {
  return { name, input: { using }, store, peer: 'rival' };
}

export function shown(name: string, using: string, store?: StoreKind): Side {
  return { ...rival(name, using, store), peer: 'shown' };
}
