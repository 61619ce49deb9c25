import { listEntryNames } from '../admin/facts.ts';
import { run } from '../driver/script.ts';
import type { Node } from '../node.ts';
import {
  findClaims,
  findOwnEntries,
  findRemovedClaims,
  forgetRemovedClaims,
  freeClaims,
  type StoredClaim,
} from '../statements/audit.ts';
import { DEFERRED_GROUPS, promoteDeferred } from '../statements/groups.ts';
import { CRASHED, HANDED_BACK } from '../statements/settle.ts';
import { entryKey } from './node-entries.ts';

/** An audit of very many lanes, or under a long transaction, may take no more than this share of the time. */
const SHARE_OF_TIME = 1 / 50;

/** What a node holds: its claims, and the tokens of those that it has asked for. */
export type Fences = () => Iterable<{ token: number; id?: string }>;

/**
 * Compares what the store says of this node with what the node knows. They differ after the database has gone back to
 * a backup or a lagging replica, and after a write whose outcome was never learnt.
 */
export class Audit {
  fences: Fences = () => [];
  private readonly node: Node;
  private dueAt: number;
  /** The entries that were on one side only at the last audit. A commit under way looks the same, but only once. */
  private doubted = new Set<string>();

  constructor(node: Node) {
    this.node = node;
    this.dueAt = performance.now() + node.lease / 2;
  }

  hasten(): void {
    this.dueAt = 0;
  }

  /** True if it has freed work. */
  async runIfDue(): Promise<boolean> {
    const began = performance.now();
    if (began < this.dueAt) return false;
    const { node } = this;
    const claims = await node.driver.read(findClaims(node));
    // The time of a busy event loop counts too, so the pause is bounded.
    const pause = Math.min((performance.now() - began) / SHARE_OF_TIME, node.lease * 2);
    this.dueAt = began + Math.max(node.lease / 2, pause);
    const freed = await this.free(this.notHeld(claims));
    const removed = this.notHeld(await node.driver.read(findRemovedClaims(node)));
    if (removed.length > 0) await node.driver.transact(() => forgetRemovedClaims(removed));
    await this.compareEntries();
    const deferred = await node.driver.read(listEntryNames(node.application, DEFERRED_GROUPS, DEFERRED_GROUPS));
    for (const name of deferred) await node.driver.transact(() => promoteDeferred(node.driver.fast, node, name));
    return freed + deferred.length > 0;
  }

  /** Asked after the read, so that a claim which it saw is either held by now or has ended. */
  private notHeld(claims: StoredClaim[]): StoredClaim[] {
    if (claims.length === 0) return claims;
    const held = new Set<string>();
    for (const { token, id } of this.fences()) held.add(id === undefined ? `${token}` : `${token} ${id}`);
    const isHeld = ({ token, id }: StoredClaim) => held.has(`${token}`) || held.has(`${token} ${id}`);
    return claims.filter((claim) => claim.node !== this.node.nodeId || !isHeld(claim));
  }

  private async free(claims: StoredClaim[]): Promise<number> {
    if (claims.length === 0) return 0;
    const { driver, nodeId, log } = this.node;
    const freed = await driver.transact(function* () {
      const own = yield* freeClaims(
        claims.filter(({ node }) => node === nodeId),
        HANDED_BACK,
      );
      return (
        own +
        (yield* freeClaims(
          claims.filter(({ node }) => node !== nodeId),
          CRASHED,
        ))
      );
    });
    if (freed > 0) log.info(`The store held claims that no node was working on. Their work is free again (${freed}).`);
    return freed;
  }

  private async compareEntries(): Promise<void> {
    const { node, doubted } = this;
    const { entries } = node.membership;
    const stored = await node.driver.read(findOwnEntries(node));
    const storedKeys = new Set(stored.map(entryKey));
    const unknown = stored.filter((entry) => !entries.has(entryKey(entry)));
    const missing = entries.keys.filter((key) => !storedKeys.has(key));
    this.doubted = new Set([...unknown.map((entry) => `+${entryKey(entry)}`), ...missing.map((key) => `-${key}`)]);
    const surplus = unknown.filter((entry) => doubted.has(`+${entryKey(entry)}`));
    const lacking = missing.filter((key) => doubted.has(`-${key}`));
    if (surplus.length + lacking.length === 0) return;
    const lost = await node.driver.transact(function* () {
      for (const { kind, name } of surplus.filter((entry) => !entries.has(entryKey(entry)))) {
        yield* run('delete from beanery.entries where node = $1 and kind = $2 and name = $3', node.nodeId, kind, name);
      }
      return yield* entries.putBack(lacking);
    });
    entries.lose(lost);
  }
}
