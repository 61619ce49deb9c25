export { TimerEngine } from './engine.ts';
export { NoMoreTimeoutsError, NoSuchTimerError } from './errors.ts';
export type { TimerOwner } from './owner.ts';
export { checkDeclaredSchedule, type DeclaredSchedule } from './schedules/declared.ts';
export { describeTimer, type TimerDescription } from './stored/describe.ts';
export { ownerOfLane } from './stored/lanes.ts';
export { TimerService } from './timer-service.ts';
export type { FailedTimer, ScheduleOptions, TimedObject, Timer, TimerConfig, TimerPage } from './timer.ts';
