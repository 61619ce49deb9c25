import type { Deployment } from './deployment.ts';

/** What a readiness probe needs to know. */
export interface Health {
  /** The gate is open and the store takes writes. A broker that is down does not count: sends still commit. */
  ready: boolean;
  gate: 'open' | 'closed';
  store: 'up' | 'down';
  broker: 'none' | 'up' | 'down';
}

export async function healthOf({ runtime, state }: Deployment): Promise<Health> {
  const answers = await runtime?.store.ping().then(
    () => true,
    () => false,
  );
  const isOpen = state === 'running';
  return {
    ready: isOpen && answers === true,
    gate: isOpen ? 'open' : 'closed',
    store: answers ? 'up' : 'down',
    broker: runtime?.messaging.brokerStatus() ?? 'none',
  };
}
