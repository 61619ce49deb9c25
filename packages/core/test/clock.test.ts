import { systemClock } from '@beanery/core';
import { spawnProgram } from '@beanery/test-support';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

const SECOND = 1000;
const HOUR = 3600 * SECOND;
const DAY = 24 * HOUR;

describe('on a faked runtime', () => {
  beforeEach(() => void vi.useFakeTimers({ now: 0 }));
  afterEach(() => void vi.useRealTimers());

  /** The instants at which an alarm for `instant` has rung. */
  function ringsOf(instant) {
    const rings = [];
    systemClock.at(instant, () => rings.push(systemClock.now()));
    return rings;
  }

  test('an alarm rings once, at its instant', () => {
    const rings = ringsOf(2500);
    vi.advanceTimersByTime(10 * SECOND);
    expect(rings).toEqual([2500]);
  });

  test('an overdue alarm rings soon, but not within the call that sets it', () => {
    const rings = ringsOf(-HOUR);
    expect(rings).toEqual([]);
    vi.advanceTimersByTime(1);
    expect(rings).toHaveLength(1);
  });

  test('an alarm can be cancelled after it has gone back to sleep', () => {
    const callback = vi.fn();
    const alarm = systemClock.at(10 * SECOND, callback);
    vi.advanceTimersByTime(5 * SECOND);
    alarm.cancel();
    vi.advanceTimersByTime(10 * SECOND);
    expect(callback).not.toHaveBeenCalled();
  });

  test('Hazard: a delay of 30 days rings after 30 days', () => {
    const rings = ringsOf(30 * DAY);
    vi.advanceTimersByTime(10 * SECOND);
    vi.setSystemTime(30 * DAY - 10 * SECOND);
    vi.advanceTimersByTime(20 * SECOND);
    expect(rings).toEqual([30 * DAY]);
  });

  test('Hazard: a runtime that wakes 2 ms early does not ring early', () => {
    const rings = ringsOf(500);
    vi.setSystemTime(-2);
    vi.advanceTimersByTime(SECOND);
    expect(rings).toEqual([500]);
  });

  test('Hazard: when the clock steps back, an alarm waits for its instant and rings once', () => {
    const rings = ringsOf(5 * SECOND);
    vi.advanceTimersByTime(4 * SECOND);
    vi.setSystemTime(-60 * SECOND);
    vi.advanceTimersByTime(120 * SECOND);
    vi.setSystemTime(0);
    vi.advanceTimersByTime(10 * SECOND);
    expect(rings).toEqual([5 * SECOND]);
  });

  test('Hazard: after the machine has slept overnight, an alarm rings by the wall clock', () => {
    const rings = ringsOf(13 * HOUR);
    // In sleep the wall clock moves on while the runtime's timers stand still.
    vi.setSystemTime(12 * HOUR);
    vi.advanceTimersByTime(2 * HOUR);
    expect(rings).toEqual([13 * HOUR]);
  });
});

test('Hazard: a real delay of 30 days gives no warning, and in the background lets the process end', async () => {
  const program = spawnProgram(new URL('programs/long-alarm.ts', import.meta.url));
  expect(await program.exited).toEqual({ code: 0, signal: null });
  expect(program.lines).toEqual(['short']);
  expect(program.errorLines).toEqual([]);
});
