import type { Consumer } from '../consumer.ts';
import type { ClaimRequest } from '../driver/driver.ts';
import type { Node } from '../node.ts';
import { claimIds } from '../statements/claim-ids.ts';
import { undoClaim } from '../statements/nodes.ts';
import type { Start } from '../statements/places.ts';
import { parseDetails, toWork, type WorkRow } from '../statements/rows.ts';
import type { Lane } from '../work.ts';
import { HeldClaim, type Settler } from './held-claim.ts';
import type { LaneCursor } from './lane-cursor.ts';
import { settleEventually, settleLeftover } from './leftovers.ts';
import { RemovalCheck } from './removal-check.ts';

const DAMAGED = 'The stored row cannot be decoded: its details are no JSON object.';

let lastToken = 0;

/** The claims that one consumer holds, from the database's answer until each is settled or lost. */
export class LaneClaims {
  private readonly node: Node;
  private readonly settler: Settler;
  private readonly lane: Lane;
  private readonly held = new Set<HeldClaim>();
  private readonly removals: RemovalCheck | undefined;
  /** The claim under way, and what has happened to it before its answer has come. */
  private pending: { token: number; removed: Set<string>; aborted: boolean } | undefined;

  constructor(node: Node, settler: Settler, { lane, heedsRemovals }: Consumer) {
    this.node = node;
    this.settler = settler;
    this.lane = lane;
    this.removals = heedsRemovals && node.durable ? new RemovalCheck(node, this.held) : undefined;
  }

  /** One call at a time, of this or `takeIds`. Undefined if the store failed. */
  take(state: ClaimRequest['state'], limit: number, cursor?: LaneCursor): Promise<HeldClaim[] | undefined> {
    const { node, lane } = this;
    const { driver, realTime } = node;
    return this.hold((token) => {
      const claim = (from?: Start) =>
        driver.transact(() => driver.fast.claim(node, { lane, state, token, limit, realTime, from }));
      return cursor ? cursor.claim(limit, claim) : claim();
    });
  }

  takeIds(ids: readonly string[]): Promise<HeldClaim[] | undefined> {
    const { node, lane } = this;
    return this.hold((token) => node.driver.transact(() => claimIds(node, lane, token, ids)));
  }

  private async hold(ask: (token: number) => Promise<WorkRow[]>): Promise<HeldClaim[] | undefined> {
    const { node, lane } = this;
    const token = ++lastToken;
    const pending = (this.pending = { token, removed: new Set<string>(), aborted: false });
    let rows: WorkRow[] | undefined;
    try {
      rows = await ask(token);
      node.troubles.clear('claim');
    } catch (error) {
      node.troubles.note('claim', error);
    }
    this.pending = undefined;
    if (!rows || pending.aborted) {
      node.housekeeping.later(() => undoClaim(node, lane, token));
      return undefined;
    }
    const claims: HeldClaim[] = [];
    const claimedAt = performance.now();
    for (const row of rows) {
      const details = parseDetails(row.details);
      const claim = new HeldClaim(this.settler, row, toWork(row, lane, 'claimed', details ?? {}), token, claimedAt);
      claim.removals = this.removals;
      claim.removed = pending.removed.has(row.id);
      this.held.add(claim);
      if (details) claims.push(claim);
      else this.failDamaged(claim);
    }
    return claims;
  }

  handBack(claim: HeldClaim): Promise<void> {
    return this.forgetAfter(claim, settleEventually(this.node, claim, { type: 'release' }));
  }

  /** The claim's handler has ended. */
  finish(claim: HeldClaim, failure?: { error: unknown }): void {
    if (claim.withdrawn) return;
    if (claim.settled || claim.aborted) this.held.delete(claim);
    else void this.forgetAfter(claim, settleLeftover(this.node, claim, failure));
    if (failure && claim.settled) this.node.log.error(`Handling the work ${claim.label} failed.`, failure.error);
  }

  /** The claims that this consumer holds or may be about to, for the audit. An unanswered claim has no ids yet. */
  *fences(): Generator<{ token: number; id?: string }> {
    if (this.pending) yield { token: this.pending.token };
    yield* this.held;
  }

  markRemoved(id: string, token: number): void {
    if (this.pending?.token === token) this.pending.removed.add(id);
    for (const claim of this.held) if (claim.id === id) claim.removed = true;
  }

  recallAll(): void {
    for (const claim of this.held) claim.recalled = true;
  }

  abortAll(reason: Error): void {
    if (this.pending) this.pending.aborted = true;
    for (const claim of this.held) claim.abort(reason);
    this.held.clear();
  }

  private failDamaged(claim: HeldClaim): void {
    this.node.log.error(`The work ${claim.label} is kept as failed. ${DAMAGED}`);
    void this.forgetAfter(claim, settleEventually(this.node, claim, { type: 'fail', error: DAMAGED }));
  }

  private async forgetAfter(claim: HeldClaim, settling: Promise<void>): Promise<void> {
    await settling;
    this.held.delete(claim);
  }
}
