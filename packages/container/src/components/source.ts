import type { Frame } from '@beanery/transaction';
import type { Runtime } from '../deployment/runtime.ts';
import type { Definition } from '../plan/definitions.ts';
import { dependenciesFirst } from '../plan/order.ts';
import { drive, type MaybePromise, type Steps } from '../steps.ts';
import type { Owner } from './instance.ts';
import { Once } from './once.ts';

/** A definition at run time: what starts it, gives it to those who inject it, and stops it. */
export abstract class Source<D extends Definition = Definition> {
  readonly definition: D;
  readonly runtime: Runtime;
  /** The place in the start order. */
  readonly rank: number;
  private readonly starting = new Once<void>();

  constructor(definition: D, runtime: Runtime, rank: number) {
    this.definition = definition;
    this.runtime = runtime;
    this.rank = rank;
  }

  get started(): boolean {
    return this.starting.state === 'made';
  }

  /** What an injection point or a lookup of `owner` gets. */
  abstract supply(owner: Owner): MaybePromise<unknown>;

  protected start?(): Steps;

  /** Never fails. */
  stop?(): Steps;

  /** Starts this and all that it needs, where that has not happened. Deployment comes here in order, calls out of turn. */
  ensureStarted(caller: Frame | undefined): MaybePromise<void> {
    if (this.started) return undefined;
    const isInTurn = this.definition.needs.every(({ targets }) =>
      targets.every((each) => this.runtime.sourceOf(each).started),
    );
    return isInTurn ? this.startAlone(caller) : drive(this.startWithDependencies(caller));
  }

  protected startAlone(caller: Frame | undefined): MaybePromise<void> {
    return this.starting.get(this.definition.name, caller, this.runtime.gate, (frame) => this.startIn(frame));
  }

  private *startWithDependencies(caller: Frame | undefined): Steps {
    const sourceOf = (definition: Definition) => this.runtime.sourceOf(definition);
    const missing = dependenciesFirst([this.definition], {
      // To be injected, a reference to the component whose initialisation is calling is enough.
      skip: ({ need, target }) =>
        sourceOf(target).started || (need.via !== 'dependsOn' && sourceOf(target).starting.isMakingAbove(caller)),
    });
    for (const source of missing.map(sourceOf)) yield source.startAlone(caller);
  }

  private *startIn(frame: Frame): Steps {
    frame.request = undefined;
    if (this.start) yield* this.start();
    yield this.runtime.noteStarted(this);
  }
}
