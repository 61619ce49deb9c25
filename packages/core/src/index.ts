export { checkBoolean, checkChoice, checkInteger, checkOptions, checkText } from './arguments.ts';
export { type Alarm, type Clock, systemClock } from './clock.ts';
export { type Duration, type Instant, showDuration, toInstant, toLimit, toMillis } from './duration.ts';
export { BeaneryError, IllegalStateError, InvalidArgumentError, messageOf } from './errors.ts';
export { createLog, type Log, type Logger } from './logger.ts';
export { ignore, settlesWithin } from './promises.ts';
export { didYouMean, nearest, printable, show } from './wording.ts';
