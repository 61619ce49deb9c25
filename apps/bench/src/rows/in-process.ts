import { above, atLeast, beanery, rival, type Row, shown } from '../runner/row.ts';

/** The rows that need no server. `scale` shrinks every size and length of time. */
export function inProcessRows(scale: number): Row[] {
  const input = { ms: 500 * scale };
  return [
    {
      name: 'call-singleton',
      work: 'An async singleton call with the default lock and transaction, from one caller',
      program: 'call',
      input,
      sides: [
        beanery(undefined, 'singleton'),
        rival('async-mutex', 'asyncMutex'),
        shown('async-lock', 'asyncLock'),
        shown('a bare call', 'bare'),
      ],
      figures: [{ key: 'perSecond', unit: 'calls/s', goal: atLeast(7) }],
    },
    {
      name: 'call-stateless',
      work: 'A stateless call, from one caller',
      program: 'call',
      input,
      sides: [beanery(undefined, 'stateless'), rival('generic-pool', 'genericPool')],
      figures: [{ key: 'perSecond', unit: 'calls/s', goal: atLeast(1.5) }],
    },
    {
      name: 'next-occurrence',
      work: 'The next weekday 09:30 in New York, from instants scattered over ten years',
      program: 'next-occurrence',
      input,
      sides: [beanery(), rival('croner', 'croner'), shown('cron-parser', 'cronParser')],
      figures: [{ key: 'perSecond', unit: 'calls/s', goal: atLeast(30) }],
    },
    {
      name: 'start',
      work: 'Start 10,000 singletons, each with 3 dependencies and an async init',
      program: 'start',
      input: { count: 10_000 * scale, warmUp: 1000 * scale, shape: 'web' },
      sides: [beanery(), rival('NestJS', 'nest'), shown('inversify alone', 'inversify')],
      figures: [{ key: 'ms', unit: 'ms', inverse: true, goal: atLeast(4) }],
    },
    {
      name: 'footprint',
      work: 'Cold import, and the resident memory of an idle application with one scheduled method',
      note: "Beanery's schedule is stored in SQLite, and that of NestJS in memory.",
      program: 'footprint',
      input: {},
      sides: [beanery('sqlite'), rival('NestJS with its scheduler', 'nest')],
      figures: [
        { key: 'importMs', unit: 'import, ms', inverse: true, goal: above(1) },
        { key: 'megabytes', unit: 'idle, MB', inverse: true, goal: above(1) },
      ],
    },
  ];
}
