import { ignore, type Log, settlesWithin } from '@beanery/core';
import { currentFrame, detached, noteWrite, type Transaction, type Transactions } from '@beanery/transaction';
import { listEntryNames } from './admin/facts.ts';
import { type Slot, takeSlot } from './cluster/slots.ts';
import { followUp } from './commit/follow-up.ts';
import { GroupCommit } from './commit/group-commit.ts';
import { toBuffered } from './commit/packed.ts';
import type { Unit } from './commit/unit.ts';
import { UnitOfWork } from './commit/unit-of-work.ts';
import type { Consumer, Consumption, Outcome } from './consumer.ts';
import type { Database } from './database.ts';
import { Dispatcher } from './dispatch/dispatcher.ts';
import type { HeldClaim, Settler } from './dispatch/held-claim.ts';
import { leaseLost, storeClosed } from './driver/failures.ts';
import { LeaseLostError } from './errors.ts';
import { Node } from './node.ts';
import { ping } from './ping.ts';
import { entriesWithChanges, TransactionView } from './overlay/transaction-view.ts';
import { StoreDatabase } from './sql/store-database.ts';
import { listEntries } from './statements/entries.ts';
import { anyExpired, deleteExpired, EXPIRED_PER_COMMIT } from './statements/expiry.ts';
import { countWork, findWork, listLanes } from './statements/queries.ts';
import { readList, type ReadWork } from './statements/reading.ts';
import { type StampRequest, takeStamp } from './statements/stamps.ts';
import type { Store, StoreOptions } from './store.ts';
import type { Change, Entry, Lane, Page, Work, WorkFilter } from './work.ts';

/** Checks the URL, and touches nothing until `open()`. */
export function createStore(options: StoreOptions): Store {
  return new NodeStore(options);
}

/** For the operator's tools in admin/. */
export function nodeOf(store: Store): Node {
  return NodeStore.nodeOf(store as NodeStore);
}

class NodeStore implements Store, Settler {
  readonly nodeId: string;
  readonly database: Database;
  readonly log: Log;
  readonly #node: Node;
  private readonly transactions: Transactions;
  readonly #commits: GroupCommit;
  readonly #dispatcher: Dispatcher;
  readonly #views = new WeakMap<UnitOfWork, TransactionView>();
  private closing: Promise<void> | undefined;

  constructor(options: StoreOptions) {
    const node = (this.#node = new Node(options));
    const dispatcher = (this.#dispatcher = new Dispatcher(node, this));
    this.nodeId = node.nodeId;
    this.log = node.log;
    this.transactions = options.transactions;
    this.#commits = new GroupCommit(node, (unit, effects) => followUp(node, dispatcher, unit, effects));
    this.database = new StoreDatabase(node, options.transactions, (transaction) => this.join(transaction));
    node.onOpen = node.membership.onChange = node.housekeeping.onFreed = () => dispatcher.lookAnew();
    node.membership.onBeat = () => dispatcher.watchHandlers();
    node.housekeeping.audit.fences = () => dispatcher.fences();
    node.membership.onLost = () => dispatcher.abortAll(leaseLost());
  }

  static nodeOf(store: NodeStore): Node {
    return store.#node;
  }

  async open(): Promise<void> {
    if (!this.#node.absent) await this.#node.open();
  }

  now(): number {
    return this.#node.now();
  }

  write(changes: readonly Change[]): Promise<void> | undefined {
    const frame = currentFrame();
    const undecided = this.transactions.undecidedIn(frame);
    return (
      undecided?.whenDecided(frame!).then(() => this.submit(undefined, changes)) ?? this.submit(undefined, changes)
    );
  }

  settle(claim: HeldClaim, outcome: Outcome, changes: readonly Change[]): Promise<void> | undefined {
    return this.submit({ claim, outcome }, changes);
  }

  find(filter: WorkFilter, page: Page = {}): Promise<Work[]> {
    return this.transactions.afterCommit(
      currentFrame(),
      () => {
        const view = this.currentView();
        if (!view) return readList(this.readWork, filter, page);
        const now = this.now();
        return view.read(filter, (overlay) => overlay.find(filter, page, now));
      },
      true,
    );
  }

  async count(filter: WorkFilter): Promise<number> {
    const view = this.currentView();
    if (view) return view.read(filter, (overlay) => overlay.count(filter, this.now()));
    const count = () => this.#node.read(countWork(this.#node.application, filter), 0);
    return this.transactions.afterCommit(currentFrame(), count, true);
  }

  lanes(kind: Lane['kind']): Promise<Lane[]> {
    return this.#node.read(listLanes(this.#node.application, kind), []);
  }

  async entries(kind: string, name?: string): Promise<Entry[]> {
    const node = this.#node;
    const unit = this.currentUnit();
    if (!node.isOpen) await this.open();
    const stored = await node.read(listEntries(node, node.membership.aliveAt, kind, name), []);
    const changes = unit?.buffer.entryChanges;
    if (!changes) return stored;
    return entriesWithChanges(stored, changes, kind, this.nodeId).filter(
      (entry) => (name ?? entry.name) === entry.name,
    );
  }

  entryNames(prefix: string): Promise<string[]> {
    return this.#node.read(listEntryNames(this.#node.application, prefix, `${prefix}\u{10ffff}`), []);
  }

  takeSlot(name: string, limit: number, onLost?: () => void): Promise<Slot | undefined> {
    return takeSlot(this.#node, name, limit, onLost);
  }

  async removeExpired(onRemoved: (lane: Lane) => void): Promise<void> {
    const node = this.#node;
    for (let more = await node.read(anyExpired(node), false); more && !this.closing;) {
      const { lanes, arrivals } = await node.driver.transact(() => deleteExpired(node.driver, node));
      for (const lane of lanes) onRemoved(lane);
      for (const arrival of arrivals) this.#dispatcher.arrived(arrival);
      more = lanes.length === EXPIRED_PER_COMMIT;
      await new Promise<void>((resolve) => node.activity.soon(resolve));
    }
  }

  awaitWork(lane: Lane, ids: readonly string[]): () => void {
    let frame = currentFrame();
    while (frame && !frame.isDelivery) frame = frame.parent;
    return frame?.open ? this.#dispatcher.isolation.letThrough(lane, ids) : ignore;
  }

  onRejoin(listener: () => void): void {
    this.#node.membership.onRejoin = listener;
  }

  consume(consumer: Consumer): Consumption {
    return this.#dispatcher.consume(consumer);
  }

  startDispatch(): void {
    this.#dispatcher.start();
  }

  stopDispatch(): Promise<void> {
    return this.#dispatcher.drain();
  }

  abortClaims(): void {
    this.#dispatcher.abortAll(handedBack(), ({ auxiliary }) => !auxiliary);
  }

  async rest(): Promise<number> {
    this.#dispatcher.lookAtAll();
    await this.#node.activity.quiet();
    return this.#dispatcher.running;
  }

  ping(): Promise<void> {
    return detached(() => ping(this.#node));
  }

  close(timeout: number): Promise<void> {
    return (this.closing ??= detached(() => this.shutDown(timeout)));
  }

  private async shutDown(timeout: number): Promise<void> {
    const node = this.#node;
    this.#dispatcher.close();
    this.#dispatcher.abortAll(handedBack());
    node.driver.abandonSessions(storeClosed());
    let left = false;
    const leave = async () => {
      if (this.#commits.busy) await this.#commits.idle();
      if (node.isOpen) await node.membership.leave();
      left = true;
    };
    await settlesWithin(leave(), timeout);
    if (!left && node.isOpen) {
      node.log.warn("The store did not answer at stop. This node's timers and messages are free once its lease ends.");
    }
    await node.close();
  }

  private submit(settlement: Unit['settlements'][number] | undefined, changes: readonly Change[]) {
    const frame = currentFrame();
    const transaction = this.transactions.of(frame);
    if (frame && !settlement && changes.length > 0) noteWrite(frame, transaction);
    const buffered = changes.map((change) => toBuffered(change));
    if (!transaction) {
      if (!settlement && changes.length === 0) return Promise.resolve();
      return this.#commits.commit({ settlements: settlement ? [settlement] : [], changes: buffered }, frame);
    }
    const unit = this.join(transaction);
    unit.buffer.add(buffered);
    // Not pushed, which would reserve room for sixteen more in each of the thousands that wait for one commit.
    if (settlement) unit.settlements = unit.settlements.concat(settlement);
    return undefined;
  }

  private readonly createUnit = (transaction: Transaction) => new UnitOfWork(this.#node, this.#commits, transaction);

  private join(transaction: Transaction): UnitOfWork {
    return transaction.join(this, this.createUnit);
  }

  private currentUnit(): UnitOfWork | undefined {
    const transaction = this.transactions.current();
    return transaction?.status === 'active' ? transaction.joined<UnitOfWork>(this) : undefined;
  }

  /** Undefined unless the current transaction has written something. */
  private currentView(): TransactionView | undefined {
    const unit = this.currentUnit();
    if (!unit || unit.settlements.length + unit.changes.length === 0) return undefined;
    if (!this.#views.has(unit)) this.#views.set(unit, new TransactionView(unit, this.readWork, this.takeStamp));
    return this.#views.get(unit);
  }

  private readonly readWork: ReadWork = (filter, page, brief) =>
    this.#node.read(findWork(this.#node.application, filter, page, brief), []);

  private readonly takeStamp = (request: StampRequest) =>
    this.#node.driver.read(takeStamp(this.#node.driver.dialect, this.#node.application, request));
}

function handedBack(): LeaseLostError {
  return new LeaseLostError('The node is stopping, and has handed this work back.');
}
