import { show, showDuration } from '@beanery/core';
import type { Node } from '../node.ts';
import type { Handlers } from './handlers.ts';
import type { HeldClaim } from './held-claim.ts';
import type { LaneClaims } from './lane-claims.ts';

/** A heartbeat is not progress. This takes claims away from a lane's handlers where they cannot begin or do not end. */
export class StallWatch {
  private readonly node: Node;
  private readonly handlers: Handlers;
  private readonly claims: LaneClaims;
  /** Handlers whose claims were handed back. They keep their place in the queue, and end when their turn comes. */
  private readonly withdrawn = new Set<HeldClaim>();
  /** In leases. It doubles until something has run, since the lock may always take this long. */
  private patience = 1;

  constructor(node: Node, handlers: Handlers, claims: LaneClaims) {
    this.node = node;
    this.handlers = handlers;
    this.claims = claims;
  }

  /** The lock or instance is still not to be had, so more work would only wait too. */
  get stalled(): boolean {
    return this.withdrawn.size > 0;
  }

  /** Nothing can begin, and nothing that runs can still commit. */
  get isStuck(): boolean {
    const { claims, places } = this.handlers;
    return (this.stalled || places === 0) && [...claims].every(({ withdrawn }) => withdrawn);
  }

  check(): void {
    const { lease } = this.node;
    const now = performance.now();
    let longestWait = 0;
    for (const claim of this.handlers.claims) {
      const { delay } = claim;
      if (!delay || claim.aborted || claim.settled) continue;
      const waited = now - (delay.since ??= now);
      if (!delay.settle) longestWait = Math.max(longestWait, waited);
      else if (waited >= lease) this.doWithoutHandler(claim, delay.settle);
    }
    if (longestWait >= lease * this.patience) this.withdrawWaiting();
  }

  ended(claim: HeldClaim): void {
    if (claim.withdrawn) this.withdrawn.delete(claim);
    else this.patience = 1;
  }

  private doWithoutHandler(claim: HeldClaim, settle: () => Promise<void>): void {
    claim.delay = undefined;
    const end = (failure?: { error: unknown }) => {
      this.claims.finish(claim, failure);
      claim.withdrawn = true;
    };
    settle().then(
      () => end(),
      (error: unknown) => end({ error }),
    );
  }

  /** All at once, so that they keep their order. */
  private withdrawWaiting(): void {
    const waiting = [...this.handlers.claims].filter(({ delay, aborted }) => delay && !delay.settle && !aborted);
    const { kind, name } = waiting[0]!.work.lane;
    this.node.log.warnOnce(
      `stalled ${kind} ${name}`,
      `Work of ${kind} ${show(name)} has waited ${showDuration(this.node.lease * this.patience)} for its component's ` +
        'lock or an instance, and is handed back for other nodes. This node takes more once the component is free. ' +
        'Look for a call that does not end.',
    );
    this.patience *= 2;
    for (const claim of waiting) {
      claim.delay = undefined;
      claim.recalled = claim.withdrawn = true;
      this.withdrawn.add(claim);
      void this.claims.handBack(claim);
    }
  }
}
