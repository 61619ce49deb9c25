import { ignore, onNextTurn } from '@beanery/core';
import { currentFrame, detached, isSystemException } from '@beanery/transaction';
import type { Instance } from '../components/instance.ts';
import type { MethodDefinition } from '../plan/definitions.ts';
import { Call, type EndReservation, type Host } from './call.ts';
import { awaitingMethod, guard } from './guard-thenable.ts';
import { Method, type Results } from './method.ts';
import { AWAITING, GUARDED, isBuilder, isLazy, type Thenable } from './thenables.ts';

/** The pooled instance that made a thenable, whose fields that may read when it runs. */
interface Reservation {
  readonly instance: Instance;
  readonly end: EndReservation;
}

/** How many results that nobody has awaited may keep a pooled instance beyond the turn in which they were made. */
const MOST_RESERVED = 16;

/**
 * The thenables that one method returns: query builders and lazy promises. The caller gets each as it is, to narrow or
 * to drop, and awaiting it is a call with the method's lock and transaction.
 */
export class LazyResults {
  private readonly method: Method;
  /** Sets off the thenable that is its argument. */
  private readonly awaiting: Method;
  /** The method itself, for a call that has to wait. */
  private readonly waiting: Method;
  private readonly awaitedCalls = new WeakSet<Call>();
  /** Oldest first. */
  private readonly reservations = new Set<Reservation>();
  private readonly declaresPromise: boolean;

  constructor(method: Method, definition: MethodDefinition, results: Results) {
    const { runtime, body } = method;
    const promising = { ...definition, async: true };
    const setOff: Results = { handOut: (call, result) => results.handOut(call, result), keepLazy: () => undefined };
    const unlessAwaited = (call: Call) => {
      const result = body(call);
      return isLazy(result) && !this.awaitedCalls.has(call) ? new NotAwaited(result, this.reserve(call)) : result;
    };
    this.method = method;
    this.declaresPromise = definition.async;
    method.returnsLazily = true;
    this.awaiting = new Method(runtime, promising, (call) => call.args[0], 'business', setOff);
    this.waiting = new Method(runtime, promising, unlessAwaited, 'business', setOff);
  }

  keep(call: Call, thenable: Thenable): object {
    const { host } = call;
    const caller = currentFrame();
    let open: Call | undefined = call;
    let ending: unknown;
    let reservation: Reservation | undefined;
    const end = () => {
      if (!open) return;
      open = undefined;
      reservation = this.reserve(call);
      // As an async method would end, since it may have begun work that has to commit.
      call.method = this.awaiting;
      ending = call.complete(false, undefined);
    };
    // Work may be under way behind a thenable of unknown kind, so an `await` right at the call continues that call.
    // A builder lets go of a lock at once, or the next one in the same expression would find it taken.
    const letsGo = call.holderIndex >= 0 && !host.pooled && !call.worked && isBuilder(thenable);
    if (letsGo) end();
    else void Promise.resolve().then().then(end);

    return guard(thenable, {
      awaited: (awaited) => {
        if (open && currentFrame() === caller) {
          open = undefined;
          call.method = this.awaiting;
          return call.continueWith(awaited);
        }
        end();
        const run = () => this.run(host, awaited, reservation);
        return ending instanceof Promise ? ending.then(run) : run();
      },
      // Only a library's builder is narrowed, and that needs no instance of ours.
      narrowed: () => {
        end();
        this.giveBack(reservation);
        this.warnIfLocked();
      },
    });
  }

  /** A caller that only awaits the result can wait for the lock, as it could for a promise. */
  callOrWait(call: Call): unknown {
    const { host, args } = call;
    // It may have returned a plain promise in between, but a wait would then set its next builder off.
    this.method.returnsPromise = this.declaresPromise;
    try {
      return this.method.entry(call);
    } catch (refusal) {
      if (call.ran) throw refusal;
      return this.standIn(new Call(host, this.waiting, args, currentFrame()), refusal);
    }
  }

  private run(host: Host, thenable: Thenable, reservation: Reservation | undefined): Promise<unknown> {
    const call = new Call(host, this.awaiting, [thenable], currentFrame());
    if (!reservation || !this.reservations.delete(reservation)) return this.awaiting.entry(call) as Promise<unknown>;
    call.instance = reservation.instance;
    const result = Promise.resolve(this.awaiting.entry(call));
    let spoilt = false;
    result.catch((error: unknown) => (spoilt = call.threw && isSystemException(error)));
    return result.finally(() => reservation.end(spoilt));
  }

  private reserve(call: Call): Reservation | undefined {
    if (!call.host.pooled) return undefined;
    const reservation = { instance: call.instance!, end: call.host.reserve!(call) };
    // Nothing tells of a result that is never awaited, so the oldest give their instances back.
    if (this.reservations.add(reservation).size === MOST_RESERVED + 1) detached(() => onNextTurn(() => this.trim()));
    return reservation;
  }

  private trim(): void {
    for (const reservation of this.reservations) if (this.reservations.size > MOST_RESERVED) this.giveBack(reservation);
  }

  private giveBack(reservation: Reservation | undefined): void {
    if (reservation && this.reservations.delete(reservation)) void reservation.end(false);
  }

  /** There is no builder to narrow yet, so whatever else is asked of the stand-in throws `refusal`. */
  private standIn(call: Call, refusal: unknown): object {
    const made = Promise.resolve(this.waiting.entry(call));
    const run = () => {
      this.awaitedCalls.add(call);
      return made.then((result) =>
        result instanceof NotAwaited ? this.run(call.host, result.thenable, result.reservation) : result,
      );
    };
    const get = (_: object, key: string | symbol) => {
      if (AWAITING.has(key)) return awaitingMethod(key, run);
      if (typeof key === 'symbol' || key in Object.prototype) return Reflect.get({}, key);
      made.catch(ignore);
      throw refusal;
    };
    return new Proxy({ [GUARDED]: true }, { get });
  }

  private warnIfLocked(): void {
    const { label, lock, runtime } = this.method;
    if (lock === 'NONE') return;
    runtime.log.warnOnce(
      `locked builder of ${label}`,
      `${label} returns a builder that its caller narrows, which fails with CONCURRENT_ACCESS while another call ` +
        "holds the lock. Exempt the method with @Lock('NONE'), or make the component @Stateless.",
    );
  }
}

/** Carries a thenable through a promise, which would set it off. */
class NotAwaited {
  readonly thenable: Thenable;
  readonly reservation: Reservation | undefined;

  constructor(thenable: Thenable, reservation: Reservation | undefined) {
    this.thenable = thenable;
    this.reservation = reservation;
  }
}
