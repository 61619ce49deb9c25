// All nodes send to the same few groups, with priorities and delays that must not change a group's order.
import { checkNoneLost } from '../checks/items.ts';
import { show, type Violation } from '../checks/violation.ts';
import { acknowledged, groupBy, type History, type Transaction } from '../history/history.ts';
import { listener, runOfMessage } from './components.ts';
import type { Workload } from './workload.ts';

const workload = 'groups';
const GROUPS = 12;

export const groups: Workload = {
  name: workload,
  pause: 300,

  components: (actor) => [
    listener({ name: 'Groups', queue: workload }, (message, context) => actor.handle(context, runOfMessage(message))),
  ],

  send(actor) {
    const { dice } = actor;
    const group = `g${dice.between(1, GROUPS)}`;
    const sends = Array.from({ length: dice.between(1, 3) }, () => actor.newItem());
    return actor.send({ workload, sends, facts: { group } }, async () => {
      for (const item of sends) {
        const options = { group, priority: dice.between(0, 9), delay: dice.chance(0.1) ? 60 : 0 };
        await actor.messaging.send(workload, { workload, item }, options);
      }
    });
  },

  *check(history) {
    yield* checkNoneLost(history, workload);
    const senders = history.of<{ group: string }>(workload).filter(({ sends }) => sends.length > 0);
    for (const [group, ofGroup] of groupBy(senders, ({ facts }) => facts.group)) {
      yield* checkOrder(history, group, ofGroup);
    }
  },
};

function* checkOrder(history: History, group: string, senders: Transaction<unknown>[]): Iterable<Violation> {
  const handled = senders
    .flatMap((sender) =>
      sender.sends.flatMap((item, index) => history.committedRunsOf(item).map((run) => ({ sender, index, run }))),
    )
    .toSorted((a, b) => a.run.began - b.run.began);
  for (const [place, first] of handled.entries()) {
    const later = handled.slice(place + 1);
    if (later[0] && later[0].run.began < first.run.returned) {
      yield { rule: 'group overlap', detail: `in ${group}, ${show(later[0].run)} began during ${show(first.run)}` };
    }
    // Sends that overlap in time may commit in either order.
    const overtaken = later.find(({ sender, index }) =>
      sender === first.sender ? index < first.index : acknowledged(sender) < first.sender.began,
    );
    if (overtaken) {
      yield { rule: 'group order', detail: `in ${group}, ${show(first.run)} came before ${show(overtaken.run)}` };
    }
  }
}
