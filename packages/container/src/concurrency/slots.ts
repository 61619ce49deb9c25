import { type Alarm, showDuration, systemClock } from '@beanery/core';
import { beginWait, detached } from '@beanery/transaction';
import type { Call } from '../call/call.ts';
import type { Runtime } from '../deployment/runtime.ts';
import { AccessTimeoutError, ConcurrentAccessError } from '../errors.ts';

/** Other nodes do not announce a slot that they free. */
const POLL = 100;

type Slot = { release(): Promise<void>; onLost?: () => void };

interface Candidate {
  grant(slot: Slot): void;
  refuse(error: unknown): void;
}

/** The cap on a stateful component's instances, which all nodes share through the store. */
export class Slots {
  private readonly runtime: Runtime;
  private readonly name: string;
  private readonly limit: number;
  private readonly queue = new Set<Candidate>();
  private releasing: Promise<unknown> = Promise.resolve();
  private poll: Alarm | undefined;
  private trying = false;

  constructor(runtime: Runtime, name: string, limit: number) {
    this.runtime = runtime;
    this.name = name;
    this.limit = limit;
  }

  /** Gives the function that frees the slot. `onLost` is called if other nodes have taken it over. */
  async take(call: Call, onLost: () => void): Promise<() => void> {
    const slot = (this.queue.size === 0 ? await this.tryNow() : undefined) ?? (await this.wait(call));
    slot.onLost = onLost;
    return () => this.release(slot);
  }

  /** In the caller's frame, so that a transaction which keeps the store from answering is found out. */
  private async tryNow(): Promise<Slot | undefined> {
    return (await this.tryOnce()) ?? this.releasing.then(() => this.tryOnce());
  }

  private async tryOnce(): Promise<Slot | undefined> {
    const lose = () => slot?.onLost?.();
    const slot: Slot | undefined = await this.runtime.store.takeSlot(`stateful:${this.name}`, this.limit, lose);
    return slot;
  }

  private wait(call: Call): Promise<Slot> {
    const { clock } = this.runtime;
    const { accessTimeout } = call.method;
    const full = `all ${this.limit} instances of ${this.name} are in use. End sessions with a @Remove method, or raise maxInstances.`;
    if (accessTimeout === 0) throw new ConcurrentAccessError(`${call.label} needs a new instance, but ${full}`);
    const { signal } = call;
    signal.throwIfAborted();
    const endWait = beginWait({ frame: call, what: `a slot of ${this.name}`, needs: 'any', holders: () => [] });

    return new Promise((resolve, reject) => {
      const leave = () => {
        this.queue.delete(candidate);
        if (this.queue.size === 0) this.poll?.cancel();
        alarm?.cancel();
        endWait();
      };
      const candidate: Candidate = {
        grant: (slot) => (leave(), resolve(slot)),
        refuse: (error) => (leave(), reject(error)),
      };
      const timeOut = () =>
        candidate.refuse(new AccessTimeoutError(`${call.label} waited ${showDuration(accessTimeout)}, but ${full}`));
      const alarm = accessTimeout === Infinity ? undefined : clock.at(clock.now() + accessTimeout, timeOut);
      signal.addEventListener('abort', () => candidate.refuse(signal.reason));
      this.queue.add(candidate);
      if (this.queue.size === 1) this.tryLater();
    });
  }

  private tryLater(): void {
    this.poll?.cancel();
    if (this.queue.size === 0) return;
    this.poll = detached(() => systemClock.at(systemClock.now() + POLL, () => void this.serveQueue()));
  }

  private async serveQueue(): Promise<void> {
    if (this.trying) return;
    this.trying = true;
    try {
      for (let slot; this.queue.size > 0 && (slot = await this.tryOnce());) {
        const [first] = this.queue;
        if (first) first.grant(slot);
        else this.release(slot);
      }
    } catch (error) {
      for (const candidate of this.queue) candidate.refuse(error);
    }
    this.trying = false;
    this.tryLater();
  }

  /** Not waited for: the caller's own transaction may be holding the store's write lock. */
  private release(slot: Slot): void {
    detached(() => {
      const released = slot.release().catch((error: unknown) => {
        this.runtime.log.warn(`A slot of ${this.name} stays taken until this node stops.`, error);
      });
      this.releasing = this.releasing.then(() => released);
      void released.then(() => this.serveQueue());
    });
  }
}
