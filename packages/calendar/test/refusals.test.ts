import { describe, expect, test } from 'vitest';
import { WINDOWS_ZONES } from '../src/windows-zones.ts';
import { matches, refusalOf } from './matches.ts';

test.each([
  ['0 0 12 1/1 * ? *', "It can be read with dialect: 'quartz' (second first, year may follow"],
  ['0 0 12 * * * 2030', "A year needs dialect: 'quartz'"],
  ['0 12 * * * 2030', "A year needs dialect: 'aws'"],
  ['0 18 ? * MON-FRI *', "It can be read with dialect: 'aws' (minute first, year last"],
  ['cron(0 18 * * * *)', "A line of AWS needs dialect: 'aws'"],
  ['0 0 0 LW * ?', "dialect: 'spring' (second first, Sunday is 0) or dialect: 'quartz'"],
  ['0 9 15W * *', `write "0 0 9 15W * *" with dialect: 'spring'`],
  ['CRON_TZ=Asia/Tokyo 0 3 * * *', 'Write { cron: "0 3 * * *", timezone: "Asia/Tokyo" }.'],
  ['rate(2 hours)', 'createIntervalTimer'],
  ['@every 90s', 'createIntervalTimer'],
  ['PT5M', 'createIntervalTimer'],
  ['at(2030-01-01T09:00:00)', 'createSingleActionTimer'],
  ['@reboot', '@Startup'],
  ['daily', 'Write "@daily".'],
  ['0 2 * * * monitor.sh', 'a command or a comment, leave that out: write "0 2 * * *".'],
  ['0 2 * * * root ${HOME}/backup', 'write "0 2 * * *".'],
  ['0 0 2 * * * # nightly', 'write "0 0 2 * * *".'],
  ['"0 2 * * *"', 'has quotes as part of its text. Write "0 2 * * *".'],
  ['${reports.cron}', 'Only @Schedule fills in a placeholder.'],
  ['Mon *-*-* 02:00:00', 'systemd'],
  ['-', "with 'off'"],
  ['0~30 * * * *', 'asks for a random value'],
  ['/5 * * * *', 'Write "*/5".'],
  ['0 22-2 * * *', 'Write "22-23,0-2".'],
  ['0 0 * * FRI-MON', 'Write "Fri-Sat,Sun-Mon".'],
  ['0 0 * * 7-1', 'Write "Sun-Mon".'],
  ['0 0 1 DEC-FEB *', 'Write "Dec,Jan-Feb".'],
  [{ dayOfMonth: 'L' }, 'Write "Last".'],
  [{ dayOfMonth: 'L-2' }, 'Write "-2".'],
  [{ dayOfMonth: '15W' }, "dialect: 'quartz'"],
  [{ dayOfWeek: '?' }, 'Write *.'],
  [{ dayOfWeek: 'FRI#2' }, '"2nd Fri"'],
  [{ minute: '*/90' }, 'Use an interval timer.'],
  [{ hour: 2, dialect: 'quartz' }, 'this schedule has no cron'],
  [{ cron: undefined }, 'cron is undefined'],
  [{ cron: undefined, hour: undefined, timezone: 'UTC' }, 'cron is undefined'],
  [{ cron: undefined, dialect: 'aws' }, 'cron is undefined'],
])('the refusal of %j names the cause or the spelling that works', (schedule, message) => {
  expect(refusalOf(schedule)).toMatch(/^INVALID_SCHEDULE: /);
  expect(refusalOf(schedule)).toContain(message);
});

test.each([
  { cron: undefined, hour: 2 },
  { hour: 2, minute: undefined, dialect: undefined },
  { cron: '0 2 * * *', hour: undefined, dialect: undefined, start: undefined, end: undefined },
])('beside a value, a key that is undefined counts as left out (%#)', (schedule) => {
  expect(matches(schedule, '2030-01-01T00:00Z', 1)).toEqual(['2030-01-01T02:00']);
});

describe('an unknown zone', () => {
  test.each([
    ['Asia/Beijing', 'Asia/Shanghai'],
    ['Asia/Kolkatta', 'Asia/Kolkata'],
    ['Asia/Istambul', 'Asia/Istanbul'],
    ['Istanbul', 'Europe/Istanbul'],
    ['Australia/Canbera', 'Australia/Canberra'],
    ['Australia/Sidney', 'Australia/Sydney'],
    ['UTC+5.5', 'UTC+5:30'],
    ['GMT+5.45', 'UTC+5:45'],
    ['UTC − 3', 'UTC-3'],
    ['Eurpoe/Paris', 'Europe/Paris'],
    ['Europe Berlin', 'Europe/Berlin'],
    ['America/NewYork', 'America/New_York'],
    ['São Paulo', 'America/Sao_Paulo'],
  ])('%j is taken for %j', (timezone, meant) => {
    expect(refusalOf({ timezone })).toContain(`Did you mean "${meant}"?`);
  });

  test.each([
    'Asia/China',
    'Asia/Bali',
    'Asia/Oman',
    'Asia/Orsk',
    'America/Boston',
    'America/Granada',
    'America/London',
    'America/San_Jose',
    'Europe/Cordoba',
    'Pacific/Eastern',
    'Cordoba',
    'San Juan',
    'Petersburg',
    'Davis',
    'America/Belen',
  ])('%j gets no guess, though a zone elsewhere is spelt much like it', (timezone) => {
    expect(refusalOf({ timezone })).toMatch(/is unknown\. Use the IANA name of a place, written as Region\/City\.$/);
  });

  const suggestedFor = (timezone) => [...refusalOf({ timezone }).matchAll(/"(.*?)"/g)].slice(1).map(([, zone]) => zone);

  test.each([
    ['EDT', ['America/New_York', 'UTC-4']],
    ['CEST', ['Europe/Berlin', 'UTC+2']],
    ['CDT', ['America/Chicago', 'America/Havana']],
    ['Eastern Standard Time', ['America/New_York']],
    ['W. Europe Daylight Time', ['Europe/Berlin']],
    ['Central Standard Time (Mexico)', ['America/Mexico_City']],
    ['Etc/GMT+02', ['UTC+2', 'UTC-2']],
    ['Etc/GMT+13', ['UTC+13', 'UTC-13']],
    ['UTC+5.3', []],
  ])('%j is told to write %j', (timezone, zones) => {
    expect(suggestedFor(timezone)).toEqual(zones);
    for (const zone of zones) expect(matches({ timezone: zone }, '2030-01-01T00:00Z', 1)).toHaveLength(1);
  });

  test.each(
    'EDT MDT PDT AKST AKDT NDT BRT WEST CEST MEZ MESZ EEST MSK WAT SAST IDT PKT ICT WIB HKT SGT KST AWST ACST ACDT AEST AEDT NZST NZDT'.split(
      ' ',
    ),
  )('the place for %s has its offset in winter or in summer', (abbreviation) => {
    const [place, offset] = suggestedFor(abbreviation).map((timezone) =>
      matches({ month: '1,7', dayOfMonth: 15, timezone }, '2025-01-01T00:00Z', 2),
    );
    expect(place.filter((instant) => offset.includes(instant))).not.toEqual([]);
  });

  test('every zone for a name of Windows is known', () => {
    for (const timeZone of WINDOWS_ZONES.values())
      expect(() => new Intl.DateTimeFormat('en', { timeZone })).not.toThrow();
  });

  test('an ambiguous abbreviation is given both of its meanings', () => {
    expect(refusalOf({ timezone: 'SST' })).toMatch(/Pago_Pago.*Samoa Time.*Asia\/Singapore/);
  });
});

test('a line of AWS gets its dialect, and no fix for a wrong field', () => {
  expect(refusalOf('0/30 20-2 ? * MON-FRI *')).toMatch(
    /\*" has its fields in the order of AWS\. It can be read with dialect: 'aws' \([^)]*\)\.$/,
  );
});

test('a line of AWS with a fault of its own is told of that field', () => {
  expect(refusalOf('0 25 ? * MON-FRI *')).toMatch(/hour "25" is out of range.* needs dialect: 'aws'/);
});
