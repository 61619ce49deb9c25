import { parseSchedule } from 'beanery/calendar';

/** Up to `count` matches after `from`, as UTC text with no trailing zeros. The zone is UTC unless the schedule has one. */
export function matches(schedule, from, count) {
  const calendar = parseSchedule({
    timezone: 'UTC',
    ...(typeof schedule === 'string' ? { cron: schedule } : schedule),
  });
  const found = [];
  for (let at = calendar.next(new Date(from)); at && found.length < count; at = calendar.next(at)) {
    found.push(at.toISOString().replace(/(T00:00:00|:00)?\.000Z$/, ''));
  }
  return found;
}

export function refusalOf(schedule) {
  try {
    parseSchedule(schedule);
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return 'accepted';
}
