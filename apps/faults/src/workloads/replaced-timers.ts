// Timers with a key, which the nodes keep replacing.
import { show, type Violation } from '../checks/violation.ts';
import { acknowledged, groupBy, type History, type Transaction } from '../history/history.ts';
import { runOfTimer, timerOwner, withTimers } from './components.ts';
import { sharedKey } from './shared-key.ts';
import type { Workload } from './workload.ts';

const workload = 'replaced-timers';
const OWNER = 'ReplacedTimers';

type Setting = Transaction<{ key: string; due: number }>;

export const replacedTimers: Workload = {
  name: workload,
  pause: 200,

  components: (actor) => [timerOwner(OWNER, (timer, context) => actor.handle(context, runOfTimer(timer)))],

  send(actor) {
    const item = actor.newItem();
    const key = sharedKey(actor);
    const due = Date.now() + actor.dice.pick([0, 100, 500]);
    return actor.send({ workload, sends: [item], facts: { key, due } }, () =>
      withTimers(actor, OWNER, (timers) =>
        timers.createSingleActionTimer(new Date(due), { key, info: { workload, item } }),
      ),
    );
  },

  *check(history) {
    const settings = history
      .of<Setting['facts']>(workload)
      .filter(({ sends, fate }) => sends.length > 0 && fate === 'committed');
    for (const ofKey of groupBy(settings, ({ facts }) => facts.key).values()) yield* checkKey(history, ofKey);
  },
};

function* checkKey(history: History, settings: Setting[]): Iterable<Violation> {
  const kept = settings.filter(({ sends }) => history.accountsFor(sends[0]!));
  for (const setting of settings) {
    if (kept.every((other) => acknowledged(other) < setting.began)) {
      yield { rule: 'lost', detail: `neither the timer of ${show(setting)} nor a later one with its key fired` };
    }
    const [run] = history.committedRunsOf(setting.sends[0]!);
    const replacement = settings.find(
      (other) => acknowledged(setting) < other.began && history.timeAt(acknowledged(other)) < setting.facts.due,
    );
    if (run && replacement) {
      yield { rule: 'replaced timer fired', detail: `${show(run)} ran although ${show(replacement)} had replaced it` };
    }
  }
}
