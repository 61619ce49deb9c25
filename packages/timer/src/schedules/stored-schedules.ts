import { type Alarm, printable, systemClock } from '@beanery/core';
import { backoff, type Change, type Lane, NEVER, type NewWork, type Work } from '@beanery/store';
import { detached } from '@beanery/transaction';
import type { TimerContext } from '../context.ts';
import type { OwnedSchedule, Owner } from '../owner.ts';
import { labelOfLane, methodOfLane, ownerOfLane } from '../stored/lanes.ts';
import { revise } from './revisions.ts';

/** One entry for each live node: the lanes of the persistent schedules in its code. */
const DECLARATIONS = 'schedules';
const RECHECK = { delay: 250, factor: 2, maxDelay: 30_000 };

/** Keeps the stored timers of persistent @Schedule methods in step with the code, while other nodes do the same. */
export class StoredSchedules {
  private readonly context: TimerContext;
  private readonly owners: ReadonlyMap<string, Owner>;
  private readonly declared = new Map<string, OwnedSchedule>();
  private recheck: Alarm | undefined;
  private stopped = false;

  constructor(context: TimerContext, owners: ReadonlyMap<string, Owner>) {
    this.context = context;
    this.owners = owners;
  }

  /** Adds only, since this node may yet fail to start. */
  async declare(schedules: readonly OwnedSchedule[]): Promise<void> {
    if (schedules.length === 0) return;
    const { store } = this.context;
    for (const schedule of schedules) this.declared.set(schedule.lane.name, schedule);
    const value = { lanes: [...this.declared.keys()] };
    await revise(store, async () => {
      const stored = new Set((await store.lanes('timer')).map(({ name }) => name));
      const changes: Change[] = [
        { type: 'put', entry: { kind: DECLARATIONS, name: store.nodeId, value, until: 'node' } },
      ];
      for (const { lane, newWork } of schedules) {
        if (stored.has(lane.name) && (await store.count(lane)) > 0) continue;
        changes.push({ type: 'add', work: newWork() });
      }
      return changes;
    });
  }

  async reconcile(): Promise<void> {
    await this.replaceChanged();
    const lanes = await this.context.store.lanes('timer');
    this.reportUnserved(lanes);
    const dropped = lanes.filter(
      (lane) => methodOfLane(lane) !== undefined && this.owners.has(ownerOfLane(lane)) && !this.declared.has(lane.name),
    );
    if (dropped.length > 0) this.watch(await this.removeUndeclared(dropped), 1);
  }

  stop(): void {
    this.stopped = true;
    this.recheck?.cancel();
  }

  private async replaceChanged(): Promise<void> {
    if (this.declared.size === 0) return;
    const { store, log } = this.context;
    let replacements: NewWork[] = [];
    await revise(store, async () => {
      replacements = [];
      for (const { lane, newWork } of this.declared.values()) {
        const [stored] = await store.find(lane);
        const work = newWork();
        // One that is missing now was cancelled during initialisation, and stays so.
        if (stored && isOutdated(stored, work)) replacements.push(work);
      }
      return replacements.flatMap((work): Change[] => [
        { type: 'remove', filter: work.lane },
        { type: 'add', work },
      ]);
    });
    for (const { lane } of replacements) log.info(`The schedule of ${printable(labelOfLane(lane))} was replaced.`);
  }

  /** Gives the lanes that have to stay, because a live node still declares them. */
  private async removeUndeclared(dropped: Lane[]): Promise<Lane[]> {
    const { store, log } = this.context;
    let removed: Lane[] = [];
    await revise(store, async () => {
      const inUse = new Set((await store.entries(DECLARATIONS)).flatMap(({ value }) => value.lanes));
      removed = dropped.filter(({ name }) => !inUse.has(name));
      return removed.map((filter) => ({ type: 'remove', filter }));
    });
    for (const lane of removed) log.info(`The schedule of ${printable(labelOfLane(lane))} was removed.`);
    return dropped.filter((lane) => !removed.includes(lane));
  }

  /** In a rolling deploy the last old node stops after the last new one has started, so someone must look again. */
  private watch(dropped: Lane[], round: number): void {
    if (dropped.length === 0 || this.stopped) return;
    const look = async () => {
      const left = await this.removeUndeclared(dropped).catch((error: unknown) => {
        this.context.log.debug('Dropped schedules could not be removed yet.', error);
        return dropped;
      });
      this.watch(left, round + 1);
    };
    const instant = systemClock.now() + backoff(RECHECK, round);
    this.recheck = detached(() => systemClock.at(instant, look, { background: true }));
  }

  private reportUnserved(lanes: Lane[]): void {
    const unserved = new Set<string>();
    for (const lane of lanes) {
      const name = ownerOfLane(lane);
      const owner = this.owners.get(name);
      if (!owner) unserved.add(`${name} (not deployed here)`);
      else if (lane.name === name && !owner.hasTimeout) unserved.add(`${name} (no @Timeout method)`);
    }
    if (unserved.size === 0) return;
    this.context.log.warn(
      `The store holds timers that this node cannot run, of ${printable([...unserved].join(', '))}. They are kept. ` +
        'If a component was renamed, give it its old `name`; if it is gone, cancel them with `beanery timers`.',
    );
  }
}

/** A schedule with expirations ahead is failed only when its row is damaged, and a new one mends that. */
function isOutdated(stored: Work, declared: NewWork): boolean {
  if (stored.details?.fingerprint !== declared.details.fingerprint) return true;
  return stored.state === 'failed' && declared.dueAt !== NEVER;
}
