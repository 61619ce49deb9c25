// Slow, innocent messages, and on demand one among them that kills its process. The rules are in checks/dead-letters.ts.
import { checkNoneLost } from '../checks/items.ts';
import type { Actor } from '../node/actor.ts';
import { listener, runOfMessage } from './components.ts';
import type { Body, Workload } from './workload.ts';

const workload = 'poison';

interface Dose extends Body {
  lethal: boolean;
  takes: number;
}

function sendDoses(actor: Actor, doses: Omit<Dose, keyof Body>[]): Promise<boolean> {
  const bodies = doses.map((dose): Dose => ({ ...dose, workload, item: actor.newItem() }));
  return actor.send({ workload, sends: bodies.map(({ item }) => item) }, async () => {
    await actor.messaging.sendAll(workload, bodies);
  });
}

export const poison: Workload = {
  name: workload,
  pause: 700,

  components: (actor) => [
    listener<Dose>({ name: 'Poison', queue: workload }, (message, context) => {
      const { lethal, takes } = message.body;
      return actor.handle(context, { ...runOfMessage(message), takes }, async (tx) => {
        if (lethal) actor.crash(tx);
      });
    }),
  ],

  send: (actor) => sendDoses(actor, [{ lethal: false, takes: actor.dice.between(50, 400) }]),

  // The neighbours are slower than the poison, so that they die with it for as long as they are claimed with it.
  provoke: (actor) =>
    sendDoses(actor, [
      { lethal: false, takes: 700 },
      { lethal: true, takes: actor.dice.pick([0, 20, 200]) },
      { lethal: false, takes: 300 },
    ]),

  check: (history) => checkNoneLost(history, workload),
};
