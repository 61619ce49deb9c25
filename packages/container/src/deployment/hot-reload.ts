import { createHash } from 'node:crypto';
import { printable } from '@beanery/core';
import { DEFAULT_STORE_URL } from '@beanery/store';
import { isComponent, isManaged } from '../plan/definitions.ts';
import type { Plan } from '../plan/plan.ts';

/** What one running container has deployed, and where. */
interface Running {
  readonly place: string;
  readonly classes: ReadonlyMap<string, unknown>;
}

/** On the global object, since a reload may evaluate this package anew too. It holds a container only until its stop. */
const RUNNING = Symbol.for('beanery.runningContainers');

/**
 * Notes a container as running, until `forget` is called. `warning` is set where another one runs components of the same
 * names on the same store, but from other classes: old code that would go on taking timers and messages.
 */
export function noteRunning({ settings, definitions }: Plan): { warning?: string; forget(): void } {
  const { store = DEFAULT_STORE_URL, name } = settings;
  const running = ((globalThis as { [RUNNING]?: Set<Running> })[RUNNING] ??= new Set());
  const components = definitions.filter(isComponent).filter(isManaged);
  const own = { place: placeOf(name, store), classes: new Map(components.map((each) => [each.name, each.type])) };
  const others = store === 'sqlite::memory:' ? [] : [...running].filter(({ place }) => place === own.place);
  const reloaded = components.find((each) =>
    others.some(({ classes }) => (classes.get(each.name) ?? each.type) !== each.type),
  );
  running.add(own);
  return {
    forget: () => void running.delete(own),
    warning:
      reloaded &&
      `Another container in this process still runs ${printable(reloaded.name)} on the same store, from another class. ` +
        'After a hot reload that is the old code, which goes on taking timers and messages. Stop the old container first.',
  };
}

/** Hashed, since the URL may hold a password and anything may print the global object. */
function placeOf(application: string, store: string): string {
  return createHash('sha256')
    .update(JSON.stringify([application, store]))
    .digest('hex');
}
