import { checkChoice, IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import type { Admin, Lane, Position, StoredState, Strand, Work } from '@beanery/store';
import { describeTimer, NoSuchTimerError, ownerOfLane } from '@beanery/timer';
import { type Operations, TIMER_STATES, type TimerCounts, type TimerState } from './operations.ts';
import { describePage } from './pages.ts';
import { checkName, checkPage, COUNT_LIMIT, countOf, groupBy, type Reach } from './shared.ts';
import { drawTimeline } from './timeline.ts';

const STORED: Record<TimerState, StoredState[]> = {
  waiting: ['ready', 'suspect'],
  running: ['claimed'],
  paused: ['paused'],
  failed: ['failed'],
};

const UNCAPPED = 2 ** 31 - 1;

const ADVICE = {
  paused: 'It is paused: resume it.',
  failed: 'It has failed: retry it.',
  claimed: 'It is running.',
  ready: 'It is waiting.',
  blocked: 'It is waiting.',
};

export function timerOperations({ reader, writer }: Reach) {
  /** Doing what is done already is no fault, so that an action can be repeated. */
  const shift = async (
    id: string,
    transition: 'hasten' | 'pause' | 'resume',
    cannot: string,
    fine: Work['state'][],
  ) => {
    const admin = writer();
    if (await admin.shift(await findTimer(admin, id), transition)) return;
    const timer = await findTimer(admin, id);
    if (!fine.includes(timer.state)) throw refusal(timer, cannot);
  };

  return {
    async timers(query = {}) {
      const { limit, after } = checkPage(query);
      const states = query.state === undefined ? TIMER_STATES : [checkChoice(query.state, TIMER_STATES, 'state')];
      const admin = reader();
      const position = after === undefined ? undefined : readPosition(after);
      const found = await admin.byDueTime(await strandsOf(admin, states, query.component), limit + 1, position);
      const rows = found.map((row) => ({ id: row.id, cursor: row.position.join('.') }));
      return describePage(admin, rows, limit, describeTimer);
    },

    timer: async (id) => describeTimer(await findTimer(reader(), id)),

    async timerCounts() {
      const admin = reader();
      const strands = await strandsOf(admin, TIMER_STATES);
      const tallies = await admin.tally(strands, COUNT_LIMIT + 1);
      const counted = strands.map((strand, place) => ({ ...strand, ...tallies[place]! }));
      return [...groupBy(counted, ({ lane }) => ownerOfLane(lane))].map(([component, own]) => {
        const countIn = (state: TimerState) => countOf(own.filter((strand) => STORED[state].includes(strand.state)));
        return {
          component,
          ...Object.fromEntries(TIMER_STATES.map((state) => [state, countIn(state)])),
        } as TimerCounts;
      });
    },

    async timeline(query) {
      const admin = reader();
      return drawTimeline(admin, await strandsOf(admin, ['waiting', 'running'], query.component), query);
    },

    runTimer: (id) => shift(id, 'hasten', 'run now', []),
    pauseTimer: (id) => shift(id, 'pause', 'paused', ['paused']),
    resumeTimer: (id) => shift(id, 'resume', 'resumed', ['ready', 'claimed']),

    async retryTimer(id) {
      const admin = writer();
      const timer = await findTimer(admin, id);
      if (timer.state !== 'failed') throw refusal(timer, 'retried, since it has not failed');
      await admin.change(timer, 'revive', true);
    },

    async cancelTimer(id) {
      const admin = writer();
      await admin.change(await findTimer(admin, id), 'remove', false);
    },

    async retryTimersOf(component) {
      const admin = writer();
      let retried = 0;
      for (const lane of await lanesOf(admin, component)) retried += await admin.changeFailed(lane, 'revive');
      return retried;
    },

    async cancelTimersOf(component) {
      const admin = writer();
      const lanes = await lanesOf(admin, component);
      const tallies = await admin.tally(await admin.strands(lanes, Object.values(STORED).flat()), UNCAPPED);
      for (const lane of lanes) await admin.empty(lane);
      return countOf(tallies, UNCAPPED).value;
    },
  } satisfies Partial<Operations>;
}

async function lanesOf(admin: Admin, component: string): Promise<Lane[]> {
  return (await admin.lanes('timer')).filter((lane) => ownerOfLane(lane) === component);
}

async function strandsOf(admin: Admin, states: readonly TimerState[], component?: string): Promise<Strand[]> {
  const lanes = await (component === undefined ? admin.lanes('timer') : lanesOf(admin, component));
  const stored = states.flatMap((state) => STORED[state]);
  return admin.strands(lanes, stored);
}

async function findTimer(admin: Admin, id: string): Promise<Work> {
  const [work] = await admin.works([checkName(id, "A timer's id")]);
  if (work?.lane.kind === 'timer') return work;
  throw new NoSuchTimerError(`No timer has the id ${show(id)}. It may have run or been cancelled.`);
}

function refusal({ id, state }: Work, cannot: string): Error {
  return new IllegalStateError(`The timer ${show(id)} cannot be ${cannot}. ${ADVICE[state]}`);
}

function readPosition(after: string): Position {
  const [, dueAt, seq] = /^(-?\d{1,16})\.(\d{1,16})$/.exec(after) ?? [];
  if (seq !== undefined) return [Number(dueAt), Number(seq)];
  throw new InvalidArgumentError(`after is ${show(after)}, which no page of timers gave as its next.`);
}
