import type { Store } from '@beanery/store';
import { subscriptionOf } from '../lanes.ts';
import { TOPIC_ENTRIES } from '../subscriptions.ts';
import { subscriptionQueue } from './names.ts';
import type { Topology } from './topology.ts';

/** How long a binding is believed to exist. The broker tells nobody when one goes, as all do with their exchange. */
export const BINDING_LIFETIME = 5000;

/** Binds the queues of the application's subscriptions, whether or not a running node serves them. */
export class Bindings {
  private readonly store: Store;
  private readonly application: string;

  constructor(store: Store, application: string) {
    this.store = store;
    this.application = application;
  }

  /** Whether any subscription is bound to the topic now. */
  async restore(topology: Topology, topic: string): Promise<boolean> {
    let anyBound = false;
    for (const { name } of await this.store.entries(TOPIC_ENTRIES + topic)) {
      try {
        const subscription = subscriptionOf({ kind: 'subscription', name });
        await topology.bind(subscriptionQueue(this.application, subscription), topic);
        anyBound = true;
      } catch {
        // The queue has gone, or this user may only publish. The subscription's own nodes mend or report that.
      }
    }
    return anyBound;
  }
}
