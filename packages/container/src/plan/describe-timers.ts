import { DIALECT_NAMES, doubtAbout, FIELD_KEYS, InvalidScheduleError, SCHEDULE_KEYS } from '@beanery/calendar';
import { InvalidConfigError } from '@beanery/config';
import { checkChoice, checkInteger, checkOptions, InvalidArgumentError, show } from '@beanery/core';
import { checkDeclaredSchedule, type DeclaredSchedule } from '@beanery/timer';
import type { Annotation } from '../decorators/annotations.ts';
import { labelOf, type MemberView } from './class-view.ts';
import { type ComponentDefinition, type MethodDefinition, TIMER_OWNERS } from './definitions.ts';
import { describeMethod } from './describe-methods.ts';
import type { Kind } from './overlay.ts';
import { NAME } from './settings.ts';
import { configured, type Subject } from './subject.ts';

type Written = Record<string, unknown>;
type Placeholder = { field: string; key: string };

const OPTION_KEYS = ['info', 'persistent', 'missed', 'retry'];
const AS_FOUND: Kind<unknown> = { check: (value) => value };
const DIALECT: Kind<string> = { type: 'string', check: (value, what) => checkChoice(value, DIALECT_NAMES, what) };
const INTERVAL: Kind<number> = { type: 'duration', check: (value, what) => checkInteger(value, `${what}, in ms,`, 1) };

export function describeTimeout(subject: Subject): MethodDefinition | undefined {
  const { view, name, kind, problems } = subject;
  if (!TIMER_OWNERS.includes(kind)) return undefined;
  const ejbTimeout = view.method('ejbTimeout');
  if (!ejbTimeout && !view.uses('Timeout')) return undefined;
  const [first, ...others] = new Set([...view.marked('Timeout'), ...(ejbTimeout ? [ejbTimeout] : [])]);
  for (const other of others) {
    problems.add(
      `${labelOf(name, other.member.key)} is a second @Timeout method, beside ${labelOf(name, first!.member.key)}.\n` +
        'Keep one, and tell the timers apart by their info.',
    );
  }
  return first && describeMethod(subject, first, 'timeout');
}

export function describeSchedules(subject: Subject): ComponentDefinition['schedules'] {
  const mayHaveAny = subject.view.uses('Schedule') || subject.view.uses('Schedules') || !subject.overlay.isEmpty;
  if (!mayHaveAny || !TIMER_OWNERS.includes(subject.kind)) return [];
  return subject.view.members.flatMap((view) => {
    const annotations = scheduleAnnotations(view);
    if (annotations.length === 0 && (subject.overlay.isEmpty || !view.method)) return [];
    const where = labelOf(subject.name, view.member.key);
    const written = annotations.flatMap((each) => subject.problems.check(where, () => readAnnotation(each)) ?? []);
    const schedules = reconfigure(subject, view, written).flatMap(
      (each, position) => subject.problems.check(where, () => declare(subject, view, each, position)) ?? [],
    );
    if (schedules.length === 0) return [];
    const method = describeMethod(subject, view, 'timeout');
    return schedules.map((schedule) => ({ schedule, method }));
  });
}

/** An override keeps its base method's schedules unless it has some of its own. */
function scheduleAnnotations(view: MemberView | undefined): Annotation[] {
  if (!view) return [];
  const own = view.annotations.filter(({ decorator, place }) => decorator.startsWith('Schedule') && place === 'method');
  return own.length > 0 ? own : scheduleAnnotations(view.overrides);
}

function readAnnotation({ decorator, args }: Annotation): Written[] {
  if (decorator === 'Schedule' && typeof args[0] === 'string') {
    checkOptions(args[1], [...OPTION_KEYS, 'timezone', 'dialect'], '@Schedule');
    return [{ cron: args[0], ...(args[1] as Written) }];
  }
  if (args.length === 0 || args.includes(undefined)) {
    throw new InvalidArgumentError(`@${decorator} needs a schedule, such as { hour: 2 } or '0 2 * * *'.`);
  }
  if (decorator === 'Schedule' && args.length > 1) {
    throw new InvalidArgumentError('@Schedule takes one object. Put the options in it, or use @Schedules for several.');
  }
  return args.map((each) => readObject(each, `@${decorator}`));
}

function readObject(given: unknown, what: string): Written {
  checkOptions(given, [...SCHEDULE_KEYS, ...OPTION_KEYS], what);
  return given as Written;
}

/** A schedule or an interval in the configuration takes the place of those in the code, and keeps their options. */
function reconfigure(subject: Subject, { member }: MemberView, written: Written[]): Written[] {
  const prefix = `methods.${String(member.key)}`;
  const where = labelOf(subject.name, member.key);
  const schedule = configuredSchedule(subject, `${prefix}.schedule`);
  const interval = configured(subject, `${prefix}.interval`, INTERVAL);
  const timezone = configured(subject, `${prefix}.timezone`, NAME);
  const dialect = configured(subject, `${prefix}.dialect`, DIALECT);
  if (schedule !== undefined && interval !== undefined) {
    subject.problems.add(`${where}: the configuration gives it both a schedule and an interval. Keep one.`);
  }
  const kept = pick(written[0] ?? {}, [...OPTION_KEYS, 'timezone']);
  const keptForLine = { ...kept, ...pick(written[0] ?? {}, ['dialect']) };
  let schedules = written;
  if (interval !== undefined) schedules = [{ ...kept, interval }];
  // YAML 1.1 reads a bare `off` as false.
  else if (schedule === false) schedules = [];
  else if (typeof schedule === 'string') schedules = [{ ...keptForLine, cron: schedule }];
  else if (schedule !== undefined) {
    const given = subject.problems.check(where, () => readObject(schedule, 'The configured schedule'));
    schedules = given ? [{ ...(isLine(given) ? keptForLine : kept), ...given }] : [];
    if (given && !FIELD_KEYS.some((key) => key in given)) {
      subject.problems.warn(
        `${where}: the configured schedule names no time, and is read as every midnight. ` +
          `Give it a cron line or an hour. To change only the zone, set ${prefix}.timezone.`,
      );
    }
  }
  if (dialect !== undefined) {
    if (schedules.length > 0 && !schedules.some(isLine)) {
      subject.problems.warn(`${where}: the configured dialect has no effect, because the method has no cron line.`);
    }
    schedules = schedules.map((each) => (isLine(each) ? { ...each, dialect } : each));
  }
  return timezone === undefined ? schedules : schedules.map((each) => ({ ...each, timezone }));
}

function isLine({ cron }: Written): boolean {
  return cron !== undefined;
}

/** Variables can set the fields of a schedule that no file has, and are only found when asked for by name. */
function configuredSchedule(subject: Subject, key: string): unknown {
  const whole = configured(subject, key, AS_FOUND);
  if (subject.overlay.isEmpty || !subject.config.hasUnder(`beanery.components.${subject.name}.${key}`)) return whole;
  if (whole !== undefined && typeof whole !== 'object') return whole;
  const fields = [...SCHEDULE_KEYS].map((field) => [field, configured(subject, `${key}.${field}`, AS_FOUND)]);
  return { ...whole, ...pick(Object.fromEntries(fields), SCHEDULE_KEYS) };
}

function declare(subject: Subject, { member }: MemberView, written: Written, position: number): DeclaredSchedule[] {
  if (typeof member.key !== 'string') {
    throw new InvalidArgumentError(`a schedule is stored under its method's name, which ${show(member.key)} is not.`);
  }
  // Keys whose value is undefined stay, since the calendar tells them from keys that were left out.
  const calendar = Object.fromEntries(SCHEDULE_KEYS.filter((key) => key in written).map((key) => [key, written[key]]));
  const placeholders: Placeholder[] = [];
  for (const [field, value] of Object.entries(calendar)) {
    if (typeof value !== 'string') continue;
    const text = (calendar[field] = subject.config.expand(value, (key) => placeholders.push({ field, key })));
    if (text.trim().toLowerCase() === 'off') return [];
  }
  // Spring's own word for off.
  if (calendar.dialect === 'spring' && String(calendar.cron).trim() === '-') return [];
  const when = typeof written.interval === 'number' ? { interval: written.interval } : { calendar };
  const schedule = { method: member.key, position, when, options: pick(written, OPTION_KEYS) };
  try {
    checkDeclaredSchedule(schedule);
  } catch (error) {
    throw error instanceof InvalidScheduleError ? traced(error, subject, member.key, placeholders) : error;
  }
  const doubt = doubtAbout(calendar);
  if (doubt) subject.problems.warn(`${labelOf(subject.name, member.key)}: ${doubt.describe(new Date())}`);
  return [schedule];
}

/** A fault that comes from the configuration names its key, and is then one problem for all methods that use it. */
function traced(error: Error, { config, name }: Subject, method: string, placeholders: Placeholder[]): Error {
  // A refusal begins with the field that it is about.
  const field = SCHEDULE_KEYS.find((each) => error.message.startsWith(`${each} `));
  const keys = placeholders.filter((each) => field === undefined || each.field === field).map(({ key }) => key);
  const prefix = `beanery.components.${name}.methods.${method}`;
  const settings = (field === 'timezone' ? ['timezone', 'schedule.timezone'] : ['schedule']).map(
    (key) => `${prefix}.${key}`,
  );
  const locate = (key: string) => config.locate(key) ?? [];
  const sources = keys.length > 0 ? [...new Set(keys)].flatMap(locate) : settings.flatMap(locate).slice(0, 1);
  if (sources.length === 0) return error;
  return new InvalidConfigError(`${error.message}\nIt comes from the key ${sources.join(', and the key ')}.`);
}

function pick(source: Written, keys: Iterable<string>): Written {
  return Object.fromEntries([...keys].filter((key) => source[key] !== undefined).map((key) => [key, source[key]]));
}
