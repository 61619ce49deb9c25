// Timers that fire once, and interval timers of which every repetition is an item.
import { show } from '../checks/violation.ts';
import { runOfTimer, timerOwner, withTimers } from './components.ts';
import type { Workload } from './workload.ts';

const workload = 'timers';
const OWNER = 'Timers';
const REPETITIONS = 3;
const INTERVAL = 100;

/** The item of one call of an interval timer, by the number of calls that come after it. */
export function repetitionOf(item: string, remaining: number): string {
  return `${item}#${remaining}`;
}

export const timers: Workload = {
  name: workload,
  pause: 250,

  components: (actor) => [
    timerOwner<{ workload: string; item: string; repeats?: true }>(OWNER, (timer, context) => {
      const { item, repeats } = timer.getInfo();
      const handles = repeats ? repetitionOf(item, timer.getRemainingRepetitions()!) : item;
      return actor.handle(context, { ...runOfTimer(timer), handles });
    }),
  ],

  send(actor) {
    const item = actor.newItem();
    const due = Date.now() + actor.dice.between(0, 600);
    const repeats = actor.dice.chance(0.3);
    const sends = repeats
      ? Array.from({ length: REPETITIONS }, (_, index) => repetitionOf(item, REPETITIONS - 1 - index))
      : [item];
    const repeating = { info: { workload, item, repeats }, repetitions: REPETITIONS, missed: 'all' } as const;
    return actor.send({ workload, sends, facts: { due } }, () =>
      withTimers(actor, OWNER, (service) =>
        repeats
          ? service.createIntervalTimer(new Date(due), INTERVAL, repeating)
          : service.createSingleActionTimer(new Date(due), { info: { workload, item } }),
      ),
    );
  },

  *check(history) {
    for (const sender of history.of<{ due: number }>(workload)) {
      const { sends, facts, fate } = sender;
      // A timer that is still stored stands for all the calls that it has yet to make.
      const pending = sends.findIndex((item) => history.storedAs(item));
      for (const [index, item] of sends.entries()) {
        const early = history.runsOf(item).find(({ began }) => history.timeAt(began) < facts.due + index * INTERVAL);
        if (early) yield { rule: 'early', detail: `${show(early)} began before its time` };
        if (fate === 'committed' && !history.accountsFor(item) && (pending < 0 || index < pending)) {
          yield { rule: 'lost', detail: `${item} of ${show(sender)} never fired` };
        }
      }
    }
  },
};
