import { atLeast, atMost, below, type Figure, type Row, type Side, SQL_STORES, type StoreKind } from '../runner/row.ts';

const WITHIN_A_FIFTH = atMost(1.2);
const ABOUT_TENFOLD = atMost(12);
const LEVEL = atMost(1.1);

/** Beanery beside itself at another size. `scale` shrinks every size and length of time. */
export function growthRows(scale: number, minutes: number): Row[] {
  return [
    ...pendingRows(scale),
    ...tenfoldRows(scale),
    ...idleRows(scale),
    nodesRow(scale),
    ...(minutes > 0 ? [...steadyRows(scale, minutes), snapshotRow(scale, minutes)] : []),
  ];
}

function sized(key: string, sizes: number[], store?: StoreKind): Side[] {
  return sizes.map((size) => ({ name: size.toLocaleString('en'), input: { [key]: size }, store }));
}

function pendingRows(scale: number): Row[] {
  const common = [
    { key: 'startMs', unit: 'start-up, ms' },
    { key: 'megabytes', unit: 'memory, MB' },
    { key: 'send', unit: 'send, µs' },
    { key: 'claim', unit: 'claim, µs' },
  ];
  const figures = { messages: common, timers: [...common, { key: 'replace', unit: 'replace by key, µs' }] };
  return (['timers', 'messages'] as const).flatMap((kind) =>
    SQL_STORES.map(({ store, storeName }) => ({
      name: `growth-${kind}-${store}`,
      work: `1,000,000 pending ${kind} beside 1,000, ${storeName}`,
      program: 'pending',
      fill: 'fill',
      input: { kind, count: 1000 * scale },
      sides: sized('pending', [1_000_000 * scale, 1000 * scale], store),
      figures: figures[kind].map((figure) => ({ ...figure, goal: WITHIN_A_FIFTH })),
    })),
  );
}

function tenfoldRows(scale: number): Row[] {
  const warmUp = 1000 * scale;
  const sides = (store?: StoreKind) => sized('count', [10_000 * scale, 1000 * scale], store);
  const time = (key: string, unit: string): Figure => ({ key, unit, goal: ABOUT_TENFOLD });
  return [
    {
      name: 'growth-components',
      work: 'Start 10,000 singletons beside 1,000',
      program: 'start',
      input: { using: 'beanery', shape: 'web', warmUp },
      sides: sides(),
      figures: [time('ms', 'ms')],
    },
    {
      name: 'growth-chain',
      work: 'Start a chain of dependencies 10,000 deep',
      program: 'start',
      input: { using: 'beanery', shape: 'chain', warmUp },
      sides: sized('count', [10_000 * scale]),
      figures: [{ key: 'ms', unit: 'ms', goal: { text: 'starts', holds: Number.isFinite } }],
    },
    {
      name: 'growth-waiters',
      work: '10,000 callers wait for one lock, beside 1,000',
      program: 'waiters',
      input: { ms: 400 * scale },
      sides: sides(),
      figures: [time('ms', 'ms')],
    },
    ...SQL_STORES.map(({ store, storeName }) => ({
      name: `growth-groups-${store}`,
      work: `10,000 groups of two messages beside 1,000, ${storeName}`,
      program: 'groups',
      input: { warmUp },
      sides: sides(store),
      figures: [time('sendMs', 'send, ms'), time('drainMs', 'drain, ms')],
    })),
  ];
}

function idleRows(scale: number): Row[] {
  return SQL_STORES.map(({ store, storeName }) => ({
    name: `growth-idle-${store}`,
    work: `An idle node with a listener and a timer for 15 s, ${storeName}`,
    program: 'idle',
    input: { ms: 15_000 * scale },
    once: true,
    sides: [{ name: 'Beanery', store }],
    figures: [{ key: 'percent', unit: '% of a core', goal: below(1) }],
  }));
}

function nodesRow(scale: number): Row {
  return {
    name: 'growth-nodes',
    work: 'One, two and four nodes drain 20,000 messages, PostgreSQL',
    note: 'The ratio is over one node. The nodes and the server share the cores of one machine.',
    program: 'nodes',
    input: { count: 20_000 * scale, warmUp: 2000 * scale },
    sides: sized('nodes', [1, 2, 4], 'postgres'),
    figures: [{ key: 'perSecond', unit: 'messages/s', inverse: true }],
  };
}

function steadyRows(scale: number, minutes: number): Row[] {
  const ms = minutes * 60_000 * scale;
  return SQL_STORES.map(({ store, storeName }) => ({
    name: `growth-steady-${store}`,
    work: `1,000 messages and 200 timers a second for ${minutes} min, ${storeName}`,
    note: 'A size is the peak in the last third of the run, and its growth is that over the peak in the middle third.',
    program: 'steady',
    input: { ms },
    once: true,
    extraTime: ms,
    sides: [{ name: 'Beanery', store }],
    figures: [
      // A size that is level only because the load was not carried would show nothing.
      { key: 'perSecond', unit: 'jobs/s', goal: atLeast(1150) },
      ...['resident', 'heap', 'database'].flatMap((key) => [
        { key, unit: `${key}, MB` },
        { key: `${key}Growth`, unit: `${key}, growth`, goal: LEVEL },
      ]),
    ],
  }));
}

function snapshotRow(scale: number, minutes: number): Row {
  const ms = minutes * 60_000 * scale;
  return {
    name: 'growth-snapshot',
    work: `A drain after ${minutes} min of 2,000 messages a second under a held snapshot, PostgreSQL`,
    note: 'It takes turns with a drain in a fresh database. What is kept is the median of their ratios.',
    program: 'snapshot',
    input: { ms, count: 20_000 * scale },
    once: true,
    extraTime: ms,
    sides: [{ name: 'Beanery', store: 'postgres' }],
    figures: [
      { key: 'finished', unit: 'messages before it' },
      { key: 'held', unit: 'messages/s' },
      { key: 'fresh', unit: 'fresh, messages/s' },
      { key: 'kept', unit: 'share kept', goal: atLeast(0.9) },
    ],
  };
}
