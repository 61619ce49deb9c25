// Plain messages, sent in each style. Some handlers send a further message, and some write nothing.
import { checkNoneLost } from '../checks/items.ts';
import { listener, runOfMessage } from './components.ts';
import type { Body, Workload } from './workload.ts';

const workload = 'queues';

interface Job extends Body {
  kind: 'write' | 'forward' | 'read';
}

export const queues: Workload = {
  name: workload,
  pause: 120,

  components: (actor) => [
    listener<Job>({ name: 'Queues', queue: workload }, (message, context) => {
      const { kind } = message.body;
      const run = { ...runOfMessage(message), writes: kind !== 'read' };
      if (kind !== 'forward') return actor.handle(context, run);
      const next: Job = { workload, item: actor.newItem(), kind: 'write' };
      return actor.handle(context, { ...run, sends: [next.item] }, async () => {
        await actor.messaging.send(workload, next);
      });
    }),
  ],

  send(actor) {
    const { dice } = actor;
    const sends = Array.from({ length: dice.pick([1, 1, 2, 5]) }, () => actor.newItem());
    const jobs = sends.map((item): Job => ({ workload, item, kind: dice.pick(['write', 'write', 'forward', 'read']) }));
    return actor.send({ workload, sends, style: dice.pick(['row', 'buffer', 'bare']) }, async () => {
      await actor.messaging.sendAll(workload, jobs, { priority: dice.pick([4, 4, 8]) });
    });
  },

  check: (history) => checkNoneLost(history, workload),
};
