export { checkBoolean, checkChoice, checkInteger, checkOptions, checkText } from './arguments.ts';
export { type Alarm, type Clock, systemClock } from './clock.ts';
export { TWO_COPIES } from './copies.ts';
export {
  type Duration,
  type Instant,
  LONGEST_DURATION_TEXT,
  showDuration,
  toInstant,
  toLimit,
  toMillis,
} from './duration.ts';
export { BeaneryError, IllegalStateError, InvalidArgumentError } from './errors.ts';
export { describeError, type Failure, toFailure } from './failure.ts';
export { createLog, type Log, type Logger } from './logger.ts';
export { hidePasswords } from './passwords.ts';
export { ignore, settlesWithin } from './promises.ts';
export { messageOf, nameOfError } from './thrown.ts';
export { isTimestamp, PASS_A_DATE, PASS_A_LENGTH, warnOfTimestamp } from './timestamps.ts';
export { afterDelay, onNextTurn, timersAreFaked } from './real-timers.ts';
export { didYouMean, nearest, printable, show } from './wording.ts';
