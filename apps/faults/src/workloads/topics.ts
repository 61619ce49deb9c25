// A topic with one subscription to everything, and one with a selector.
import { checkNoneLost } from '../checks/items.ts';
import type { Actor } from '../node/actor.ts';
import { listener, runOfMessage } from './components.ts';
import type { Workload } from './workload.ts';

const workload = 'topics';

/** The item of one subscription's copy of a message. */
export function copyOf(item: string, subscription: string): string {
  return `${item}/${subscription}`;
}

function subscriber(actor: Actor, subscription: string, selector?: { urgent: boolean }) {
  return listener({ name: `Topics-${subscription}`, topic: workload, subscription, selector }, (message, context) =>
    actor.handle(context, { ...runOfMessage(message), handles: copyOf(message.body.item, subscription) }),
  );
}

export const topics: Workload = {
  name: workload,
  pause: 300,

  components: (actor) => [subscriber(actor, 'all'), subscriber(actor, 'urgent', { urgent: true })],

  send(actor) {
    const item = actor.newItem();
    const urgent = actor.dice.chance(0.5);
    const sends = (urgent ? ['all', 'urgent'] : ['all']).map((subscription) => copyOf(item, subscription));
    return actor.send({ workload, sends, style: actor.dice.pick(['row', 'buffer', 'bare']) }, async () => {
      await actor.messaging.publish(workload, { workload, item }, { properties: { urgent } });
    });
  },

  check: (history) => checkNoneLost(history, workload),
};
