// A change to a record comes with a deduplicated message, whose handler counts the record's changes, as an indexer would.
import { show, type Violation } from '../checks/violation.ts';
import { acknowledged, groupBy, type History, type Transaction } from '../history/history.ts';
import { listener, runOfMessage } from './components.ts';
import { sharedKey } from './shared-key.ts';
import type { Body, Workload } from './workload.ts';

const workload = 'dedupe';

interface Notice extends Body {
  key: string;
}

type Change = Transaction<{ key: string; delay: number }>;

export const dedupe: Workload = {
  name: workload,
  pause: 200,

  components: (actor) => [
    listener<Notice>({ name: 'Dedupe', queue: workload }, (message, context) =>
      actor.handle(context, runOfMessage(message), async () => {
        const [row] = await actor.database.sql<{ seen: number }>`
          select count(*) as seen from effects where subject = ${message.body.key}`;
        return row;
      }),
    ),
  ],

  send(actor) {
    const item = actor.newItem();
    const key = sharedKey(actor);
    const delay = actor.dice.pick([0, 0, 250]);
    return actor.send({ workload, sends: [item], style: 'row', subject: key, facts: { key, delay } }, async () => {
      await actor.messaging.send(workload, { workload, item, key }, { dedupeKey: key, delay });
    });
  },

  *check(history) {
    const changes = history
      .of<Change['facts']>(workload)
      .filter(({ sends, fate }) => sends.length > 0 && fate === 'committed');
    for (const [key, ofKey] of groupBy(changes, ({ facts }) => facts.key)) {
      yield* checkLastChangeSeen(history, key, ofKey);
      yield* checkDuplicatesDropped(history, ofKey);
    }
  },
};

function* checkLastChangeSeen(history: History, key: string, changes: Change[]): Iterable<Violation> {
  const items = changes.flatMap(({ sends }) => sends);
  if (items.some((item) => history.storedAs(item))) return;
  const counts = items.flatMap((item) => history.committedRunsOf(item)).map(({ facts }) => facts.seen as number);
  const seen = Math.max(0, ...counts);
  if (seen < changes.length) {
    yield { rule: 'last change dropped', detail: `handlers saw ${seen} of the changes to ${key}: ${items.join(', ')}` };
  }
}

function* checkDuplicatesDropped(history: History, changes: Change[]): Iterable<Violation> {
  const delivered = changes.filter(({ sends }) => history.committedRunsOf(sends[0]!).length > 0);
  for (const first of delivered) {
    const due = history.timeAt(first.began) + first.facts.delay;
    const second = delivered.find(
      (other) => acknowledged(first) < other.began && history.timeAt(acknowledged(other)) < due,
    );
    if (second) yield { rule: 'duplicate kept', detail: `${show(second)} was added while ${show(first)} waited` };
  }
}
