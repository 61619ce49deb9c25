import assert from 'node:assert/strict';
import { rate } from '../measuring/timing.ts';

const CRON = '30 9 * * 1-5';
const ZONE = 'America/New_York';
const HOUR = 3_600_000;
const FIRST = Date.UTC(2025, 0, 1);
const SPAN = 10 * 365 * 24 * HOUR;
/** About 3.8 years, so that no instant is near the one before. */
const STRIDE = 120_456_789_013;
const BATCH = 100;

/** Each parses the schedule once. */
const calendars = {
  async beanery() {
    const calendar = (await import('beanery/calendar')).parseSchedule({ cron: CRON, timezone: ZONE });
    return (after: Date) => calendar.next(after)!;
  },
  async croner() {
    const cron = new (await import('croner')).Cron(CRON, { timezone: ZONE });
    return (after: Date) => cron.nextRun(after)!;
  },
  async cronParser() {
    const expression = (await import('cron-parser')).CronExpressionParser.parse(CRON, { tz: ZONE });
    return (after: Date) => {
      expression.reset(after);
      return expression.next().toDate();
    };
  },
};

export default async function nextOccurrence({ using, ms }: { using: keyof typeof calendars; ms: number }) {
  const next = await calendars[using]();
  let offset = 0;
  const nextInstant = () => new Date(FIRST + (offset = (offset + STRIDE) % SPAN));
  const perSecond = await rate(ms, () => {
    for (let index = 0; index < BATCH; index++) {
      const after = nextInstant();
      const wait = next(after).getTime() - after.getTime();
      if (!(wait > 0 && wait <= 73 * HOUR)) assert.fail(`no occurrence within a weekend of ${after.toISOString()}`);
    }
    return BATCH;
  });
  const wallClock = new Intl.DateTimeFormat('en-GB', {
    timeZone: ZONE,
    weekday: 'short',
    hour: '2-digit',
    minute: '2-digit',
  });
  for (let index = 0; index < BATCH; index++) {
    assert.match(wallClock.format(next(nextInstant())), /^(Mon|Tue|Wed|Thu|Fri),? 09:30$/);
  }
  return { perSecond };
}
