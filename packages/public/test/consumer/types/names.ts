// Compiled, never run: the types that a function around Beanery's own has to name.
import * as B from 'beanery';
import type { TimerClock, TimerServiceOptions } from 'beanery/timer';
import { typeOf } from './expect-type.js';

export const ask = (messaging: B.Messaging, options: B.RequestOptions) => messaging.request('prices', 1, options);
export const dead = (messaging: B.Messaging, page: B.DeadLetterPage) => messaging.getDeadLetters('prices', page);
export const Nightly = (options: B.ScheduleOptions) => B.Schedule('@daily', options);
export const plan = (timers: B.TimerService, when: B.ScheduleExpression | B.CronSchedule) =>
  timers.createCalendarTimer(when);

export function results(container: B.Container, error: B.InvalidBodyError, options: TimerServiceOptions) {
  typeOf(container.state).is<B.ContainerState>();
  typeOf(error.issues).is<readonly B.BodyIssue[]>();
  typeOf(options.clock).is<TimerClock | undefined>();
}
