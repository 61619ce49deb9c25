import * as timers from 'node:timers';
import type { Alarm } from './clock.ts';

// Taken once, since a test's fake timers replace both the globals and the exports of node:timers.
const real = { setImmediate: timers.setImmediate, setTimeout: timers.setTimeout, clearTimeout: timers.clearTimeout };

/** `setImmediate` that works under fake timers too. A test that advances those gets the turn just as soon. */
export function onNextTurn(callback: () => void): void {
  if (setImmediate === real.setImmediate) return void setImmediate(callback);
  const callOnce = once(callback);
  real.setImmediate(callOnce);
  setImmediate(callOnce);
}

/** `setTimeout` that works under fake timers too: it calls back after `millis` of real time or of theirs. */
export function afterDelay(millis: number, callback: () => void): Alarm {
  const { clearTimeout } = globalThis;
  const cancel = () => {
    real.clearTimeout(timeout);
    if (faked !== undefined) clearTimeout(faked);
  };
  const ring = () => {
    cancel();
    callback();
  };
  const timeout = real.setTimeout(ring, millis);
  const faked = setTimeout === real.setTimeout ? undefined : setTimeout(ring, millis);
  return { cancel };
}

/** Whether the global `setTimeout` is a test's fake. A wrapper of the real one, as tracers install, is not. */
export function timersAreFaked(): boolean {
  if (setTimeout === real.setTimeout) return false;
  const [ofNode, ofGlobal] = [real.setTimeout(() => {}), setTimeout(() => {})];
  real.clearTimeout(ofNode);
  clearTimeout(ofGlobal);
  return !(ofGlobal instanceof ofNode.constructor);
}

function once(callback: () => void): () => void {
  let called = false;
  return () => {
    if (called) return;
    called = true;
    callback();
  };
}
