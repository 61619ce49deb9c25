import { IANAZone } from 'luxon';

/** Places that people take for a zone's name, and the zone that they lie in. */
const PLACES = new Map([
  ['asia/beijing', 'Asia/Shanghai'],
  ['asia/shenzhen', 'Asia/Shanghai'],
  ['asia/delhi', 'Asia/Kolkata'],
  ['asia/newdelhi', 'Asia/Kolkata'],
  ['asia/mumbai', 'Asia/Kolkata'],
  ['asia/osaka', 'Asia/Tokyo'],
  ['asia/abudhabi', 'Asia/Dubai'],
  ['europe/frankfurt', 'Europe/Berlin'],
  ['europe/munich', 'Europe/Berlin'],
  ['america/sanfrancisco', 'America/Los_Angeles'],
  ['america/seattle', 'America/Los_Angeles'],
]);

/** The runtime takes these, but may list only another name of each. */
const UNLISTED = [
  'Africa/Asmara',
  'America/Argentina/Buenos_Aires',
  'America/Montreal',
  'America/Nuuk',
  'Asia/Chongqing',
  'Asia/Ho_Chi_Minh',
  'Asia/Istanbul',
  'Asia/Kathmandu',
  'Asia/Kolkata',
  'Asia/Tel_Aviv',
  'Asia/Yangon',
  'Atlantic/Faroe',
  'Australia/Canberra',
  'Australia/Queensland',
  'Australia/Tasmania',
  'Europe/Kyiv',
  'Europe/Nicosia',
];

/** With no region before them, these also name well-known places at other offsets. */
const NAMESAKES = new Set(
  'cordoba santiago lapaz merida jersey stanley tripoli stjohns dawson creston midway norfolk chatham'.split(' '),
);

/**
 * The zone that an unknown name stands for, if that is beyond doubt. Likeness is not enough: Beijing is much like
 * Beirut, and China differs from Chita in one letter.
 */
export function zoneMeant(name: string): string | undefined {
  const given = plain(name);
  const zones = [...new Set([...Intl.supportedValuesOf('timeZone'), ...UNLISTED.filter(IANAZone.isValidZone)])];
  const known = [...PLACES, ...zones.map((zone) => [plain(zone), zone] as const)];
  const only = (fits: (spelling: string) => boolean) => {
    const found = known.filter(([spelling]) => fits(spelling)).map(([, zone]) => zone);
    return new Set(found.map(canonical)).size === 1 ? found[0] : undefined;
  };
  const exact = only((spelling) => spelling.replaceAll('/', '') === given.replaceAll('/', ''));
  if (exact) return exact;
  if (!given.includes('/')) return NAMESAKES.has(given) ? undefined : only((spelling) => cityOf(spelling) === given);
  // A short name with a slip in it is too often another place.
  if (given.length - given.lastIndexOf('/') <= 5) return undefined;
  return only((spelling) => isSlipFor(given, spelling) || soundOf(given) === soundOf(spelling));
}

/** One name for all names of a zone, such as Asia/Istanbul and Europe/Istanbul. */
function canonical(timeZone: string): string {
  return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
}

/** Without the differences between languages' spellings of one name: Istambul, Sidney, Tokio. */
function soundOf(spelling: string): string {
  return spelling
    .replace(/m(?=[bp])/g, 'n')
    .replaceAll('y', 'i')
    .replaceAll('k', 'c')
    .replaceAll('z', 's');
}

/** Without case, accents and what stands between words. */
function plain(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\p{M}\s_.\\-]/gu, '');
}

/** Research stations, and the towns under a state or province, are not what their bare name makes one think of. */
function cityOf(spelling: string): string | undefined {
  const [region, city, town] = spelling.split('/');
  return region === 'antarctica' || town !== undefined ? undefined : city;
}

/** Whether one letter was left out, doubled, or swapped with the next. */
function isSlipFor(given: string, right: string): boolean {
  return [...right].some((letter, at) => {
    const before = right.slice(0, at);
    const after = right.slice(at + 1);
    return [after, letter + letter + after, after.slice(0, 1) + letter + after.slice(1)].some(
      (rest) => before + rest === given,
    );
  });
}
