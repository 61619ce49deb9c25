import { AsyncLocalStorage } from 'node:async_hooks';
import type { Transaction } from './transaction.ts';
import type { Wait } from './waits.ts';

const ambient = new AsyncLocalStorage<Frame | undefined>();

/** One call in progress. Everything that the call awaits or spawns sees this frame, even after it has closed. */
export class Frame {
  /** The call as messages name it: `BoxOffice.hold`. */
  readonly label: string;
  /** The call that is taken to be waiting for this one. It may have closed since. */
  parent: Frame | undefined;
  open = true;
  transaction: Transaction | undefined = undefined;
  /** Whether this call or one beneath it has used its transaction. */
  worked = false;
  /** What this call and those beneath it are waiting for. */
  waits: Set<Wait> | undefined = undefined;
  /** The container's request scope. It is only handed down here. */
  request: object | undefined;
  private abortion: Abortion | undefined = undefined;

  constructor(label: string, caller: Frame | undefined) {
    this.label = label;
    this.parent = nearestOpen(caller);
    this.request = caller?.request;
  }

  /** Whether this is the call of a timer callback or a listener. */
  get isDelivery(): boolean {
    return false;
  }

  /** Aborts when this call or one above it is given up. Made on first use, since few calls look at it. */
  get signal(): AbortSignal {
    return this.watch().controller.signal;
  }

  abort(reason: unknown): void {
    const { controller, followers } = this.watch();
    // Listeners belong to this call, not to whoever aborts it.
    ambient.run(this, () => controller.abort(reason));
    for (const follower of followers) follower.abort(reason);
  }

  /** Gives up the call while its method may still be running. Frames with a caller to tell do so here. */
  interrupt(error: Error): void {
    this.abort(error);
  }

  /** A write made in this frame is committing by itself. Frames whose author would not expect that warn here. */
  noteAutocommit(): void {}

  /** A write is made in the transaction that this frame began. */
  noteOwnWrite(): void {}

  close(): void {
    this.open = false;
    if (this.abortion) this.unfollow();
    // Skipping closed frames keeps a chain of calls that start one another from growing for ever.
    this.parent = nearestOpen(this.parent);
  }

  /** Cuts an open frame loose from its caller. Its next signal follows whichever caller it has by then. */
  protected leaveCaller(): void {
    this.unfollow();
    this.parent = this.abortion = undefined;
  }

  private unfollow(): void {
    if (!this.abortion?.leader) return;
    this.abortion.leader.followers.delete(this);
    this.abortion.leader = undefined;
  }

  private watch(): Abortion {
    if (this.abortion) return this.abortion;
    const leader = this.open ? nearestOpen(this.parent)?.watch() : undefined;
    const controller = new AbortController();
    if (leader?.controller.signal.aborted) controller.abort(leader.controller.signal.reason);
    leader?.followers.add(this);
    return (this.abortion = { controller, leader, followers: new Set() });
  }
}

interface Abortion {
  controller: AbortController;
  leader: Abortion | undefined;
  followers: Set<Frame>;
}

export function nearestOpen(frame: Frame | undefined): Frame | undefined {
  while (frame && !frame.open) frame = frame.parent;
  return frame;
}

/** Tells the frames that may warn of it that `frame` writes, in `transaction` or with none. */
export function noteWrite(frame: Frame, transaction: Transaction | undefined): void {
  if (transaction) transaction.owner.noteOwnWrite();
  else frame.noteAutocommit();
}

export function currentFrame(): Frame | undefined {
  return ambient.getStore();
}

export function runInFrame<F extends Frame, Result>(frame: F, work: (frame: F) => Result): Result {
  return ambient.run(frame, work, frame);
}

/** Runs `work` with none of the current call's locks and not in its transaction. The application's context stays. */
export function outsideCalls<Result>(work: () => Result): Result {
  return ambient.run(undefined, work);
}

/** Runs `work` on behalf of the current call, but outside its transaction. */
export async function withoutTransaction<Result>(label: string, work: () => Result): Promise<Awaited<Result>> {
  const frame = new Frame(label, currentFrame());
  try {
    return await runInFrame(frame, () => work());
  } finally {
    frame.close();
  }
}
