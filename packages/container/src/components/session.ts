import { type Alarm, IllegalStateError, showDuration } from '@beanery/core';
import { currentFrame, detached, type Frame, isSystemException, type Transaction } from '@beanery/transaction';
import type { Call, EndReservation, Host } from '../call/call.ts';
import { Activity } from '../call/gate.ts';
import { Permits } from '../concurrency/permits.ts';
import { IllegalLoopbackError, NoSuchComponentError } from '../errors.ts';
import { andThen, drive, type MaybePromise, type Steps } from '../steps.ts';
import type { Instance } from './instance.ts';
import { asActivity, Once } from './once.ts';
import { type Callable, Reference, type Referent } from './reference.ts';
import type { StatefulComponent } from './stateful.ts';
import type { Stubs } from './stubs.ts';

const SLOT_LOST = 'this node lost its lease, and other nodes have taken all of the maxInstances';

/** One conversation with a stateful component. Its instance is made at its first use. */
export class Session implements Host, Referent {
  readonly reference: object;
  stubs: Stubs | undefined = undefined;
  private readonly component: StatefulComponent;
  private readonly turn: Permits;
  private creation = new Once<Instance>();
  private instance: Instance | undefined;
  private freeSlot: (() => void) | undefined;
  /** Open transactions that it has been called in. It is not idle until they end. */
  private readonly transactions = new Set<Transaction>();
  /** Its generators that have not ended. It is not idle until they do. */
  private generators = 0;
  private expiresAt = Infinity;
  private alarm: Alarm | undefined;
  private slotIsLost = false;
  private endedBecause: string | undefined;

  constructor(component: StatefulComponent) {
    const { definition, runtime } = component;
    this.component = component;
    this.reference = new Reference(definition.type, this).proxy;
    this.turn = new Permits(runtime, `its session of ${definition.name}`, 1);
  }

  callable(key: string | symbol): Callable | undefined {
    return this.component.callableFor(this, key);
  }

  instanceFor(key: string | symbol | undefined): object | undefined {
    if (key === undefined) return this.instance?.object;
    this.checkAlive();
    if (!this.instance && this.component.slots) {
      throw new IllegalStateError(
        `This session of ${this.component.definition.name} has no instance yet. Call a method first.`,
      );
    }
    return this.component.ready(this.instance ?? this.instanceVia(undefined), key);
  }

  acquire(call: Call): MaybePromise<void> {
    this.checkAlive();
    if (call.method.isBuiltIn && this.instance) return void (call.instance = this.instance);
    const above = this.turn.holderAbove(call);
    if (above) {
      throw new IllegalLoopbackError(
        `${call.label} was reached from ${above.label} of the same session, which it would wait for. Use this.method() there.`,
      );
    }
    return andThen(this.turn.acquire(call), () => drive(this.serve(call)));
  }

  release(call: Call): MaybePromise<void> {
    const because = call.ran && isRemoval(call) ? `${call.label} removed it` : this.slotIsLost && SLOT_LOST;
    const ending = because ? this.end(because, call) : undefined;
    const { transaction } = call;
    if (transaction?.status === 'active' && !this.transactions.has(transaction)) {
      this.transactions.add(transaction);
      transaction.afterCompletion(() => {
        this.transactions.delete(transaction);
        this.restartIdlePeriod();
      });
    }
    if (call.holderIndex >= 0) this.turn.release(call);
    this.restartIdlePeriod();
    return ending;
  }

  reserve(): EndReservation {
    this.generators++;
    return () => {
      this.generators--;
      this.restartIdlePeriod();
    };
  }

  end(because: string, caller: Frame | undefined): MaybePromise<void> {
    if (this.endedBecause) return;
    this.endedBecause = because;
    this.alarm?.cancel();
    this.component.live.delete(this);
    const { definition, runtime } = this.component;
    return asActivity(new Activity(`the end of a session of ${definition.name}`, caller, runtime.gate), this.destroy());
  }

  private *serve(call: Call): Steps {
    try {
      this.checkAlive();
      const { name } = this.component.definition;
      if (!this.instance && this.component.slots && !call.method.returnsPromise) {
        throw call.cannotWait(`the first call of a session must take one of the slots of ${name}`);
      }
      const instance = this.instance ?? this.instanceVia(call);
      call.instance = yield instance instanceof Promise
        ? call.wait(instance, `${name} is still being initialised`)
        : instance;
      this.expiresAt = Infinity;
    } catch (error) {
      this.turn.release(call);
      throw error;
    }
  }

  private instanceVia(call: Call | undefined): MaybePromise<Instance> {
    const { definition, runtime } = this.component;
    if (this.creation.state === 'failed') this.creation = new Once();
    return this.creation.get(definition.name, call ?? currentFrame(), runtime.gate, () => this.create(call));
  }

  private *create(call: Call | undefined): Steps<Instance> {
    const { component } = this;
    component.runtime.gate.checkNotShut(`A session of ${component.definition.name}`);
    this.slotIsLost = false;
    if (component.slots) this.freeSlot = yield component.slots.take(call!, () => this.loseSlot());
    try {
      this.instance = yield* component.createInstance(this.reference);
    } catch (error) {
      this.freeSlot?.();
      throw error;
    }
    if (component.stopped) {
      yield* this.destroy();
      throw component.runtime.gate.refuse(`A session of ${component.definition.name}`);
    }
    component.live.add(this);
    this.restartIdlePeriod();
    return this.instance;
  }

  /** A call in progress keeps its instance until it ends. */
  private loseSlot(): void {
    this.slotIsLost = true;
    if (this.instance && this.turn.holders.length === 0) void this.end(SLOT_LOST, undefined);
  }

  private *destroy(): Steps {
    const { instance } = this;
    // The user may keep the reference for long.
    this.instance = undefined;
    this.creation = new Once();
    if (instance) yield* instance.destroy();
    this.freeSlot?.();
  }

  private restartIdlePeriod(): void {
    const { definition, runtime } = this.component;
    const isIdle = this.instance && this.turn.holders.length + this.transactions.size + this.generators === 0;
    this.expiresAt = isIdle ? runtime.clock.now() + definition.idleTimeout : Infinity;
    this.watchIdlePeriod();
  }

  /** A call only moves `expiresAt`. The alarm finds that out when it rings, which is cheaper than setting it anew. */
  private watchIdlePeriod(): void {
    if (this.alarm || this.expiresAt === Infinity || this.endedBecause) return;
    const ring = () => {
      this.alarm = undefined;
      this.expireIfDue();
      this.watchIdlePeriod();
    };
    this.alarm = detached(() => this.component.runtime.clock.at(this.expiresAt, ring, { background: true }));
  }

  private expireIfDue(): void {
    const { definition, runtime } = this.component;
    if (this.expiresAt === Infinity || runtime.clock.now() < this.expiresAt) return;
    void this.end(`it was idle for ${showDuration(definition.idleTimeout)}`, undefined);
  }

  private checkAlive(): void {
    this.expireIfDue();
    if (!this.endedBecause) return;
    throw new NoSuchComponentError(
      `This session of ${this.component.definition.name} has ended, because ${this.endedBecause}. Look the component up again for a new one.`,
    );
  }
}

function isRemoval({ method: { remove }, threw, outcome }: Call): boolean {
  if (!remove) return false;
  return threw ? !isSystemException(outcome) && !remove.retainIfException : true;
}
