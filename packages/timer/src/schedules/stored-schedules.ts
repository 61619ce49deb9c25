import { type Alarm, printable, systemClock } from '@beanery/core';
import { backoff, type Change, type Lane, NEVER, type NewWork, revise, type Revision, type Work } from '@beanery/store';
import { detached } from '@beanery/transaction';
import type { TimerContext } from '../context.ts';
import type { OwnedSchedule, Owner } from '../owner.ts';
import { labelOfLane, methodOfLane, ownerOfLane } from '../stored/lanes.ts';
import { type Declaration, deleteDeclaration, putDeclaration, readDeclarations } from './declarations.ts';
import { placeSchedules } from './placement.ts';

const RECHECK = { delay: 250, factor: 2, maxDelay: 30_000 };

/** Keeps the stored timers of persistent @Schedule methods in step with the code, while other nodes do the same. */
export class StoredSchedules {
  private readonly context: TimerContext;
  private readonly owners: ReadonlyMap<string, Owner>;
  private declared: readonly OwnedSchedule[] = [];
  /** The nodes that had started before this one declared its schedules, and so did not ask for the timers it added. */
  private earlierNodes = new Set<string>();
  private isProvisional = false;
  private recheck: Alarm | undefined;
  private stopped = false;

  constructor(context: TimerContext, owners: ReadonlyMap<string, Owner>) {
    this.context = context;
    this.owners = owners;
  }

  /** Gives each schedule its lane, and adds the timers that are missing. This node may yet fail to start. */
  async declare(schedules: readonly OwnedSchedule[]): Promise<void> {
    if (schedules.length === 0) return;
    const { store } = this.context;
    this.declared = schedules;
    await revise(store, async () => {
      const others = await readDeclarations(store);
      const changes: Change[] = [];
      const provisional: Record<string, string> = {};
      for (const { schedule, lane, stored } of await placeSchedules(store, schedules, others)) {
        schedule.lane = lane;
        if (!stored) {
          const work = schedule.newWork();
          changes.push({ type: 'add', work });
          provisional[lane.name] = work.id;
        } else if (others.some((other) => other.provisional?.[lane.name] === stored.id)) {
          // Of nodes that start together and all fail, the last takes the timer back.
          provisional[lane.name] = stored.id;
        }
      }
      this.isProvisional = Object.keys(provisional).length > 0;
      this.earlierNodes = new Set(others.filter((other) => !other.provisional).map(({ node }) => node));
      const own = this.declaration();
      return { changes: [putDeclaration(this.isProvisional ? { ...own, provisional } : own), ...changes] };
    });
  }

  async planConfirmation(): Promise<Revision> {
    const { store, log } = this.context;
    const own = this.declaration();
    const replacements = await this.findReplacements();
    const lanes = await store.lanes('timer');
    const removal = await this.planRemoval(
      lanes.filter(
        (lane) =>
          methodOfLane(lane) !== undefined && this.owners.has(ownerOfLane(lane)) && !own.lanes.includes(lane.name),
      ),
      1,
    );
    const changes = replacements.flatMap((work): Change[] => [
      { type: 'remove', filter: work.lane },
      { type: 'add', work },
    ]);
    if (this.isProvisional) changes.push(putDeclaration(own));
    return {
      changes: [...changes, ...removal.changes],
      onCommit: () => {
        for (const { lane } of replacements) log.info(`The schedule of ${printable(labelOfLane(lane))} was replaced.`);
        this.reportUnserved(lanes);
        removal.onCommit?.();
      },
    };
  }

  /** Removes the provisional timers, except those that another node has come to rely on. */
  async withdraw(): Promise<void> {
    if (!this.isProvisional) return;
    const { store } = this.context;
    await revise(store, async () => {
      const declarations = await readDeclarations(store);
      const own = declarations.find(({ node }) => node === store.nodeId);
      const later = declarations.filter((each) => each !== own && !this.earlierNodes.has(each.node));
      const removals = Object.entries(own?.provisional ?? {})
        .filter(([name]) => !later.some(({ lanes }) => lanes.includes(name)))
        .map(([name, id]): Change => ({ type: 'remove', filter: { kind: 'timer', name, id } }));
      return { changes: [deleteDeclaration(store.nodeId), ...removals] };
    });
  }

  stop(): void {
    this.stopped = true;
    this.recheck?.cancel();
  }

  private declaration(): Declaration {
    return {
      node: this.context.store.nodeId,
      lanes: this.declared.map(({ lane }) => lane.name),
      positions: this.declared.map(({ position }) => position),
    };
  }

  private async findReplacements(): Promise<NewWork[]> {
    const replacements: NewWork[] = [];
    for (const { lane, newWork } of this.declared) {
      const [stored] = await this.context.store.find(lane);
      const work = newWork();
      // One that is missing now was cancelled during initialisation, and stays so.
      if (stored && isOutdated(stored, work)) replacements.push(work);
    }
    return replacements;
  }

  /** Removes the dropped schedules that no live node declares, and watches the rest. */
  private async planRemoval(dropped: Lane[], round: number): Promise<Revision> {
    if (dropped.length === 0) return { changes: [] };
    const { store, log } = this.context;
    const inUse = new Set((await readDeclarations(store)).flatMap(({ lanes }) => lanes));
    const removed = dropped.filter(({ name }) => !inUse.has(name));
    const kept = dropped.filter(({ name }) => inUse.has(name));
    return {
      changes: removed.map((filter) => ({ type: 'remove', filter })),
      onCommit: () => {
        for (const lane of removed) log.info(`The schedule of ${printable(labelOfLane(lane))} was removed.`);
        this.watch(kept, round);
      },
    };
  }

  /** In a rolling deploy the last old node stops after the last new one has started, so someone must look again. */
  private watch(dropped: Lane[], round: number): void {
    if (dropped.length === 0 || this.stopped) return;
    const { store, log } = this.context;
    const look = () =>
      revise(store, () => this.planRemoval(dropped, round + 1)).catch((error: unknown) => {
        log.debug('Dropped schedules could not be removed yet.', error);
        this.watch(dropped, round + 1);
      });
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
