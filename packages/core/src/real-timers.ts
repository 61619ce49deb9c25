import * as timers from 'node:timers';

// Taken once, since a test's fake timers replace both the globals and the exports of node:timers.
export const { setTimeout: setRealTimeout, clearTimeout: clearRealTimeout } = timers;
const { setImmediate: setRealImmediate } = timers;

/** `setImmediate` that works under fake timers too. A test that advances those gets the turn just as soon. */
export function onNextTurn(callback: () => void): void {
  if (setImmediate === setRealImmediate) return void setRealImmediate(callback);
  let called = false;
  const callOnce = () => {
    if (called) return;
    called = true;
    callback();
  };
  setRealImmediate(callOnce);
  setImmediate(callOnce);
}

/** Whether the global `setTimeout` is a test's fake. A wrapper of the real one, as tracers install, is not. */
export function timersAreFaked(): boolean {
  if (setTimeout === setRealTimeout) return false;
  const [real, global] = [setRealTimeout(() => {}), setTimeout(() => {})];
  clearRealTimeout(real);
  clearTimeout(global);
  return !(global instanceof real.constructor);
}
