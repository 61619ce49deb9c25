import { WINDOWS_ZONES } from './windows-zones.ts';
import { zoneMeant } from './zone-hints.ts';

/** Abbreviations of one offset, with a place that has it for at least part of the year. */
const ABBREVIATIONS = new Map([
  ['edt', ['-4', 'America/New_York']],
  ['mdt', ['-6', 'America/Denver']],
  ['pdt', ['-7', 'America/Los_Angeles']],
  ['akst', ['-9', 'America/Anchorage']],
  ['akdt', ['-8', 'America/Anchorage']],
  ['ndt', ['-2:30', 'America/St_Johns']],
  ['brt', ['-3', 'America/Sao_Paulo']],
  ['west', ['+1', 'Europe/Lisbon']],
  ['cest', ['+2', 'Europe/Berlin']],
  ['mez', ['+1', 'Europe/Berlin']],
  ['mesz', ['+2', 'Europe/Berlin']],
  ['eest', ['+3', 'Europe/Athens']],
  ['msk', ['+3', 'Europe/Moscow']],
  ['wat', ['+1', 'Africa/Lagos']],
  ['sast', ['+2', 'Africa/Johannesburg']],
  ['idt', ['+3', 'Asia/Jerusalem']],
  ['pkt', ['+5', 'Asia/Karachi']],
  ['ict', ['+7', 'Asia/Bangkok']],
  ['wib', ['+7', 'Asia/Jakarta']],
  ['hkt', ['+8', 'Asia/Hong_Kong']],
  ['sgt', ['+8', 'Asia/Singapore']],
  ['pht', ['+8', 'Asia/Manila']],
  ['kst', ['+9', 'Asia/Seoul']],
  ['awst', ['+8', 'Australia/Perth']],
  ['acst', ['+9:30', 'Australia/Darwin']],
  ['acdt', ['+10:30', 'Australia/Adelaide']],
  ['aest', ['+10', 'Australia/Brisbane']],
  ['aedt', ['+11', 'Australia/Sydney']],
  ['nzst', ['+12', 'Pacific/Auckland']],
  ['nzdt', ['+13', 'Pacific/Auckland']],
]);

/** Abbreviations that are in use for several offsets. */
const AMBIGUOUS = new Map([
  ['adt', ['America/Halifax', 'Asia/Baghdad']],
  ['amt', ['America/Manaus', 'Asia/Yerevan']],
  ['cdt', ['America/Chicago', 'America/Havana']],
  ['gst', ['Asia/Dubai', 'Atlantic/South_Georgia']],
  ['wst', ['Australia/Perth', 'Pacific/Apia']],
]);

/** People write five and a half hours as 5.5, and also as 5.30. */
const MINUTES = new Map([
  ['0', ''],
  ['00', ''],
  ['5', ':30'],
  ['50', ':30'],
  ['30', ':30'],
  ['75', ':45'],
  ['45', ':45'],
]);

/** What to write in place of a name that is no zone. */
export function adviceOnZone(name: string): string {
  const key = name.toLowerCase();
  const advice = onAbbreviation(key) ?? onOffset(key) ?? onWindowsName(key);
  if (advice) return advice;
  const meant = zoneMeant(name);
  return meant ? `Did you mean "${meant}"?` : 'Use the IANA name of a place, written as Region/City.';
}

function onAbbreviation(key: string): string | undefined {
  const [one, other] = AMBIGUOUS.get(key) ?? [];
  if (one) return `The letters stand for more than one zone. Name your place, such as "${one}" or "${other}".`;
  const [offset, place] = ABBREVIATIONS.get(key) ?? [];
  return (
    place &&
    `Name your place, such as "${place}", to follow its clocks, or write "UTC${offset}" for that offset all year.`
  );
}

function onOffset(key: string): string | undefined {
  const compact = key.replace(/\s/g, '').replace(/[−–]/, '-');
  const parts = /^(etc\/)?(?:utc|gmt)?([+-])(0?\d|1[0-4])(?:[.,](\d\d?)|:?([0-5]\d))?h?$/.exec(compact);
  if (!parts) return undefined;
  const [, etc, sign, hours, fraction, exact = '00'] = parts;
  const minutes = fraction === undefined ? `:${exact}`.replace(':00', '') : MINUTES.get(fraction);
  if (minutes === undefined) return 'Write an offset in hours and minutes, as UTC+hh:mm or UTC-hh:mm.';
  const size = `${Number(hours)}${minutes}`;
  if (!etc) return `Did you mean "UTC${sign}${size}"?`;
  // Whoever writes such a name may or may not know of its sign.
  return `Write "UTC+${size}" for a zone ahead of UTC, or "UTC-${size}" for one behind it. Under Etc/ the sign is reversed.`;
}

function onWindowsName(key: string): string | undefined {
  const zone = WINDOWS_ZONES.get(key.replace(/ (standard|daylight) time\b/, ''));
  return zone && key.includes(' time') ? `If it is the name from Windows, write "${zone}".` : undefined;
}
