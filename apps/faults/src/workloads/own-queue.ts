// Each node has a queue that only it serves, so a node that never claims again cannot hide behind the other two.
import { checkNoneLost } from '../checks/items.ts';
import { listener, runOfMessage } from './components.ts';
import type { Workload } from './workload.ts';

const workload = 'own-queue';

export const ownQueue: Workload = {
  name: workload,
  pause: 500,

  components: (actor) => [
    listener({ name: 'OwnQueue', queue: `node-${actor.node}` }, (message, context) =>
      actor.handle(context, runOfMessage(message)),
    ),
  ],

  send(actor) {
    const item = actor.newItem();
    return actor.send({ workload, sends: [item] }, async () => {
      await actor.messaging.send(`node-${actor.node}`, { workload, item });
    });
  },

  check: (history) => checkNoneLost(history, workload),
};
