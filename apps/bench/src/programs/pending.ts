import assert from 'node:assert/strict';
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container, Messaging } from 'beanery';
import { connect } from '../measuring/database.ts';
import { median } from '../measuring/statistics.ts';
import { Tally } from '../measuring/tally.ts';
import { measured, settledMemory, spread, timed } from '../measuring/timing.ts';
import { type Backlog, farFuture } from '../queues/backlog.ts';
import { handlers, Listener, Reminders, storedWork } from '../queues/beanery.ts';
import { CALLERS, fill, job, QUEUE } from '../queues/queue.ts';

const ROUNDS = 3;

type Input = Backlog & { count: number };

/** Adds `count` pieces of work and takes as many away. It gives the milliseconds of each step. */
type Round = (container: Container, input: Input) => Promise<Record<string, number>>;

export default async function pending(input: Input) {
  const [component, round] = input.kind === 'timers' ? [Reminders, timerRound] : [Listener, messageRound];
  const container = new Container({ store: input.url, components: [component] });
  const startMs = await timed(() => container.start());
  const megabytes = await settledMemory();

  async function playRound(): Promise<Record<string, number>> {
    const steps = await round(container, input);
    // The last acknowledgements are still being written, which the next round is not to pay for.
    await sleep(50);
    return steps;
  }
  await playRound();
  const rounds: Record<string, number>[] = [];
  await measured(async () => {
    while (rounds.length < ROUNDS) rounds.push(await playRound());
  });
  await container.stop();

  const db = await connect(input.url);
  assert.equal(await storedWork(db), input.pending, 'the store does not hold what it held before');
  await db.close();
  const microseconds = (step: string) => (median(rounds.map((steps) => steps[step]!)) * 1000) / input.count;
  const costs = Object.keys(rounds[0]!).map((step) => [step, microseconds(step)]);
  return { startMs, megabytes, ...Object.fromEntries(costs) };
}

const timerRound: Round = async (container, { count, pending }) => {
  const reminders = container.get(Reminders);
  const send = await timed(() => spread(count, CALLERS, (n) => reminders.set(n, farFuture(), `probe:${n}`)));

  // A prime stride reaches all over the keys, and none of them twice.
  const first = randomInt(pending);
  const scatteredKey = (n: number) => `pending:${(first + n * 7919) % pending}`;
  const replace = await timed(() => spread(count, CALLERS, (n) => reminders.set(n, farFuture(), scatteredKey(n))));

  const tally = new Tally(count);
  handlers.timer = tally.add;
  await reminders.setAll('probe', 0, count, Date.now());
  const claim = await timed(() => tally.complete);
  tally.check();
  return { send, replace, claim };
};

const messageRound: Round = async (container, { count }) => {
  const messaging = container.get(Messaging);
  const send = await timed(() => spread(count, CALLERS, (n) => messaging.send(QUEUE, job(n))));

  let handled = 0;
  const enough = new Promise<void>((resolve) => (handlers.message = () => void (++handled === count && resolve())));
  const claim = await timed(() => Promise.all([messaging.startDelivery(Listener), enough]));
  await messaging.stopDelivery(Listener);
  // Delivery stops a little past the mark, so the backlog is made whole again.
  for (let restored = count; restored < handled;) {
    const missing = handled - restored;
    await fill({ sendAll: (jobs) => messaging.sendAll(QUEUE, jobs) }, missing);
    restored += missing;
  }
  return { send, claim };
};
