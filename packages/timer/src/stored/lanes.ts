import { InvalidArgumentError, printable, show } from '@beanery/core';
import type { Lane, NewWork } from '@beanery/store';

const MARK = ' @Schedule ';

/** The lane of the timers that an owner creates. */
export function timeoutLane(owner: string): Lane {
  if (owner.includes(MARK)) {
    throw new InvalidArgumentError(`The name ${show(owner)} holds ${show(MARK)}, which is reserved. Choose another.`);
  }
  return { kind: 'timer', name: owner };
}

/** Each @Schedule has a lane of its own, so a node whose code lacks it never claims it. */
export function scheduleLane(owner: string, method: string, number: number): Lane {
  return { kind: 'timer', name: `${owner}${MARK}${method}#${number}` };
}

/** The component whose timers a lane holds. */
export function ownerOfLane({ name }: Lane): string {
  const mark = name.indexOf(MARK);
  return mark < 0 ? name : name.slice(0, mark);
}

/** The @Schedule method that a lane's timer calls, if it is such a lane. */
export function methodOfLane({ name }: Lane): string | undefined {
  const mark = name.indexOf(MARK);
  return mark < 0 ? undefined : name.slice(mark + MARK.length, name.lastIndexOf('#'));
}

/** The number of a @Schedule's lane among those of its method. */
export function numberOfLane({ name }: Lane): number {
  return Number(name.slice(name.lastIndexOf('#') + 1));
}

/** `Reports.nightly` for a @Schedule, else the owner's name. */
export function labelOfLane(lane: Lane): string {
  const method = methodOfLane(lane);
  return method === undefined ? lane.name : `${ownerOfLane(lane)}.${method}`;
}

/** A timer as messages name it. */
export function nameOfTimer({ id, lane }: NewWork): string {
  return printable(`Timer ${id} of ${labelOfLane(lane)}`);
}
