import { DIALECT_NAMES, doubtAbout, InvalidScheduleError, parseSchedule, snapshotSchedule } from '@beanery/calendar';
import { InvalidArgumentError, show } from '@beanery/core';
import { type Command, Option } from 'commander';
import { DateTime } from 'luxon';
import { jsonOption, notEmpty, wholeNumber } from '../options.ts';
import { note, printJson } from '../terminal/output.ts';
import { printTable } from '../terminal/table.ts';
import { relative } from '../terminal/wording.ts';

interface NextFlags {
  timezone?: string;
  dialect?: string;
  from?: string;
  count: number;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  beanery next '*/15 9-17 * * Mon-Fri'
  beanery next 'cron(0 10 ? * 2-6 *)' --dialect aws
  beanery next hour=2 dayOfMonth='Last Fri' --timezone Europe/Berlin
  beanery next '{ hour: 2, dayOfWeek: "Mon-Fri" }' --from 2030-01-01 --count 3 --json`;

/** `TZ=` is left in its cron line, whose refusal says what to write. */
const FIELD_NAME = /(?:^|[\s,;])["']?(?!TZ=)([a-z]+)["']?\s*[=:]/i;
const WALL_CLOCK = 'ccc yyyy-MM-dd HH:mm:ss ZZ';

export function addNext(program: Command): void {
  program
    .command('next')
    .summary('list the coming instants of a schedule')
    .description('Lists the coming instants of a cron line or a calendar expression.')
    .argument('<schedule...>', 'a cron line in quotes, field=value pairs, or an object as in @Schedule')
    .option('-z, --timezone <zone>', "the schedule's zone (default: this machine's)", notEmpty)
    .addOption(new Option('--dialect <name>', 'the system that the cron line was written for').choices(DIALECT_NAMES))
    .option(
      '--from <instant>',
      "list what comes after this ISO date or time, in the schedule's zone (default: now)",
      notEmpty,
    )
    .option('--count <n>', 'how many to list', wholeNumber(1, 100_000), 5)
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action((words: string[], flags: NextFlags) => listInstants(words.join(' '), flags));
}

function listInstants(text: string, { timezone, dialect, from, count, json }: NextFlags): void {
  const fields = readSchedule(text);
  if (dialect !== undefined) fields.dialect = dialect;
  const schedule = snapshotSchedule({ ...fields, timezone: timezone ?? fields.timezone });
  const calendar = parseSchedule(schedule);
  const start = from === undefined ? new Date() : readInstant(from, schedule.timezone);
  const instants: Date[] = [];
  for (let next = calendar.next(start); next && instants.push(next) < count;) next = calendar.next(next);

  const doubt = doubtAbout(schedule, (name) => `--dialect ${name}`);
  if (doubt) note(`warning: ${doubt.describe(start)}`);
  if (json) return printJson(instants);
  if (instants.length > 0) printInstants(instants, schedule.timezone, from === undefined ? start : undefined);
  if (instants.length < count) note(`The schedule has no ${instants.length > 0 ? 'further' : 'coming'} instant.`);
}

function printInstants(instants: Date[], timezone: string, now: Date | undefined): void {
  // luxon knows an offset only as UTC+H:MM.
  const zone = timezone.replace(
    /^(?:utc|gmt)?([+-]\d\d??):?(\d\d)?$/i,
    (_, hours, minutes = '00') => `UTC${hours}:${minutes}`,
  );
  const inZone = (name: string) =>
    instants.map((at) => DateTime.fromJSDate(at, { zone: name }).setLocale('en').toFormat(WALL_CLOCK));
  const columns = new Map([[`Time in ${timezone}`, inZone(zone)]]);
  const local = inZone('system');
  if (String(local) !== String(inZone(zone))) columns.set('Time here', local);
  if (now)
    columns.set(
      '',
      instants.map((at) => relative(at.toISOString(), now.toISOString())),
    );
  printTable(
    [...columns.keys()],
    instants.map((_, row) => [...columns.values()].map((cells) => cells[row])),
  );
}

/** Reads `0 9 * * *`, `hour=9 dayOfWeek=Mon-Fri` and `{ hour: 9, "dayOfWeek": "Mon-Fri" }`. */
function readSchedule(text: string): Record<string, string> {
  const [, inBraces] = /^\s*\{(.*)\}\s*$/s.exec(text) ?? [];
  const [cron, ...pairs] = (inBraces ?? text).split(FIELD_NAME).map((part) => part.trim());
  const fields = new Map(cron || (inBraces === undefined && pairs.length === 0) ? [['cron', cron!]] : []);
  for (let at = 0; at < pairs.length; at += 2) {
    const name = pairs[at]!;
    if (fields.has(name))
      throw new InvalidScheduleError(`The schedule has ${name} twice. Separate its values by commas.`);
    fields.set(name, pairs[at + 1]!.replace(/\s*[,;]$/, '').replace(/^(["'])(.*)\1$/s, '$2'));
  }
  return Object.fromEntries(fields);
}

function readInstant(text: string, timezone: string): Date {
  try {
    return new Date(snapshotSchedule({ start: text, timezone }).start!);
  } catch {
    throw new InvalidArgumentError(
      `--from is ${show(text)}. Write 2030-01-31, 2030-01-31T09:00 or 2030-01-31T09:00:00Z.`,
    );
  }
}
