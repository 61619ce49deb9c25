import { Component } from '../components/component.ts';
import { Permits } from '../concurrency/permits.ts';
import type { Runtime } from './runtime.ts';

/** Who holds a component's lock or instances now, and who waits. Times are in milliseconds. */
export interface Contention {
  component: string;
  /** Undefined for a lock. */
  poolSize?: number;
  holders: { method: string; lock: string; heldFor: number }[];
  waiters: { method: string; lock: string; waitedFor: number }[];
}

export function contentionIn({ sources, clock, recentTime }: Runtime): Contention[] {
  const now = clock.now();
  return [...sources.values()].flatMap((source) => {
    const guard = source instanceof Component ? source.guard : undefined;
    if (!guard) return [];
    return {
      component: source.definition.name,
      poolSize: guard instanceof Permits ? guard.size : undefined,
      holders: guard.holders.map(({ label, method, heldSince }) => ({
        method: label,
        lock: method.lock,
        heldFor: recentTime.since(heldSince),
      })),
      waiters: [...guard.waiters()].map(({ label, method, waiter }) => ({
        method: label,
        lock: method.lock,
        waitedFor: now - waiter!.since,
      })),
    };
  });
}
