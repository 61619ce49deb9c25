import { show } from '@beanery/core';
import { FixedOffsetZone, IANAZone, type Zone as ZoneRules } from 'luxon';
import { InvalidScheduleError } from './errors.ts';
import { adviceOnZone } from './zone-advice.ts';
import { Zone } from './zone.ts';

/**
 * The runtime knows these, but as places that few who write them mean: its BST is Bangladesh. Each has its likeliest
 * zone, the name of that time, and the zone of its other meaning.
 */
const MISLEADING = new Map([
  ['art', ['America/Argentina/Buenos_Aires', 'Argentina Time', 'Africa/Cairo']],
  ['ast', ['America/Halifax', 'Atlantic Time', 'Asia/Riyadh']],
  ['bst', ['Europe/London', 'British time', 'Asia/Dhaka']],
  ['ect', ['America/Guayaquil', 'Ecuador Time', 'Europe/Paris']],
  ['nst', ['America/St_Johns', 'Newfoundland Time', 'Pacific/Auckland']],
  ['sst', ['Pacific/Pago_Pago', 'Samoa Time', 'Asia/Singapore']],
]);

const zones = new Map<string, Zone>();

/** The zone of that name. All schedules in a zone share it, and so what it has learnt. */
export function findZone(name: string): Zone {
  const key = name.toLowerCase();
  let zone = zones.get(key);
  if (!zone) zones.set(key, (zone = new Zone(fixedOffset(key) ?? namedZone(name, key))));
  return zone;
}

/** Read here because only some versions of Node take an offset for a zone. */
function fixedOffset(key: string): ZoneRules | undefined {
  if (key === 'utc') return FixedOffsetZone.utcInstance;
  const parts = /^(?:utc|gmt)?([+-])(0?\d|1[0-8])(?::?([0-5]\d))?$/.exec(key);
  if (!parts) return undefined;
  const [, sign, hours, minutes = 0] = parts;
  return FixedOffsetZone.instance((sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)));
}

function namedZone(name: string, key: string): ZoneRules {
  const [place, time, other] = MISLEADING.get(key) ?? [];
  if (place) {
    throw new InvalidScheduleError(
      `timezone ${show(name)} is ambiguous. Name a place, such as "${place}". ` +
        `That is ${time}; the same letters also stand for "${other}".`,
    );
  }
  if (/^[a-z]/.test(key) && IANAZone.isValidZone(name)) return IANAZone.create(name);
  throw new InvalidScheduleError(`timezone ${show(name)} is unknown. ${adviceOnZone(name)}`);
}

let processZone: { variable: string | undefined; name: string } | undefined;

/** Asking the runtime is slow, and its answer changes only with TZ. */
export function processZoneName(): string {
  const variable = process.env.TZ;
  if (!processZone || processZone.variable !== variable) processZone = { variable, name: askProcessZone() };
  return processZone.name;
}

function askProcessZone(): string {
  const name: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const offset = -new Date().getTimezoneOffset();
  // A TZ that is empty or a POSIX rule has no name, or one that disagrees with the process's own dates.
  const fits = name && IANAZone.isValidZone(name) && IANAZone.create(name).offset(Date.now()) === offset;
  return fits ? name : FixedOffsetZone.instance(offset).name;
}
