import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { growthRows } from './rows/growth.ts';
import { inProcessRows } from './rows/in-process.ts';
import { queueRows } from './rows/queues.ts';
import { compile } from './runner/compile.ts';
import { judge } from './runner/judge.ts';
import { describeMachine, formatReport, type Report } from './runner/report.ts';
import { runRow } from './runner/run-row.ts';
import { hasRedis, Stores } from './runner/stores.ts';

const command = new Command('npm run bench --')
  .option('--only <name>', 'the rows whose name starts with this; repeatable', collect)
  .option('--list', 'name the rows and run nothing')
  .option(
    '--runs <n>',
    'runs of each side (default: 5, or 1 with --quick)',
    numberThat(isCount, 'a whole number from 1'),
  )
  .option('--minutes <n>', 'length of the long loads; 0 leaves them out', numberThat(isLength, 'a number from 0'), 10)
  .option('--alone', "run only Beanery's sides")
  .option('--profile <dir>', "write a .cpuprofile of the measured part of Beanery's sides")
  .option('--quick', 'tiny sizes, to see that the rows work; the figures do not count')
  .option('--json', 'print JSON, with every run')
  .parse();
const options = command.opts<{
  only?: string[];
  list?: boolean;
  runs?: number;
  minutes: number;
  alone?: boolean;
  profile?: string;
  quick?: boolean;
  json?: boolean;
}>();

const { only, quick = false, alone = false, runs = quick ? 1 : 5 } = options;
const scale = quick ? 0.02 : 1;
const peerRows = [...inProcessRows(scale), ...queueRows(scale)];
const allRows = [...peerRows, ...growthRows(scale, options.minutes)];

for (const prefix of only ?? []) {
  if (!allRows.some(({ name }) => name.startsWith(prefix))) {
    command.error(`error: no row starts with ${JSON.stringify(prefix)}. --list names them.`);
  }
}
const chosen = only && allRows.filter(({ name }) => only.some((prefix) => name.startsWith(prefix)));

if (options.list) for (const { name, work } of chosen ?? allRows) console.log(`${name.padEnd(34)}${work}`);
else await run();

async function run(): Promise<void> {
  const profile = options.profile && resolve(process.env.INIT_CWD ?? '.', options.profile);
  const report: Report = { machine: describeMachine(), counts: !quick && !profile, rows: [], leftOut: [] };
  const stores = new Stores();
  await compile();
  try {
    for (const row of chosen ?? peerRows) {
      const sides = row.sides.filter(({ peer }) => !(alone && peer));
      if (!hasRedis && sides.some(({ store }) => store?.startsWith('redis'))) {
        report.leftOut.push({ name: row.name, reason: 'redis-server is not on the PATH' });
        continue;
      }
      const outcomes = await runRow({ ...row, sides }, stores, { runs: row.once ? 1 : runs, profile });
      report.rows.push(judge(row, outcomes));
    }
  } finally {
    await stores.close();
  }
  console.log(options.json ? JSON.stringify(report, null, 2) : formatReport(report));
  if (report.rows.some(({ failures }) => failures.length > 0)) process.exitCode = 1;
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function numberThat(fits: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    if (text.trim() === '' || !fits(Number(text))) throw new InvalidArgumentError(`Give ${expected}.`);
    return Number(text);
  };
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 1;
}

function isLength(value: number): boolean {
  return Number.isFinite(value) && value >= 0;
}
