import type { Clock, Log } from '@beanery/core';
import { MessagingEngine } from '@beanery/messaging';
import { createStore, type Store } from '@beanery/store';
import { isTracing } from '@beanery/telemetry';
import { TimerEngine } from '@beanery/timer';
import { currentFrame, Transactions } from '@beanery/transaction';
import { Executor } from '../call/executor.ts';
import { Gate } from '../call/gate.ts';
import { openRequest } from '../call/request.ts';
import { type Owner, supplyNow } from '../components/instance.ts';
import { Reference, type Referent } from '../components/reference.ts';
import { Scope } from '../components/scope.ts';
import type { Source } from '../components/source.ts';
import { RecentTime } from '../concurrency/recent-time.ts';
import { NoSuchComponentError } from '../errors.ts';
import { type Definition, isManaged, type Need } from '../plan/definitions.ts';
import type { Plan } from '../plan/plan.ts';
import type { Query } from '../plan/registry.ts';
import { drive, type MaybePromise, type Steps } from '../steps.ts';
import type { Class } from '../tokens.ts';
import type { EarlyReferences } from './early-references.ts';
import { CallMetrics } from './metrics.ts';
import { createSource } from './sources.ts';

/** The parts of one running container, as its components and calls see them. Making it opens nothing. */
export class Runtime {
  readonly plan: Plan;
  readonly clock: Clock;
  readonly recentTime: RecentTime;
  readonly log: Log;
  readonly gate = new Gate();
  readonly transactions: Transactions;
  readonly store: Store;
  /** Holds the non-persistent timers. */
  readonly volatileStore: Store;
  readonly timers: TimerEngine;
  readonly messaging: MessagingEngine;
  readonly tracing = isTracing();
  readonly metrics: CallMetrics | undefined;
  readonly usesRequests: boolean;
  readonly executors = new Map<string, Executor>();
  /** In start order. */
  readonly sources = new Map<Definition, Source>();
  /** What has something to stop, in the order in which it did start. */
  readonly started: Source[] = [];
  /** Owns what `container.get()` makes outside a request. */
  readonly scope: Scope;
  private readonly earlyReferences: EarlyReferences;

  constructor(plan: Plan, clock: Clock, log: Log, earlyReferences: EarlyReferences) {
    const { settings, definitions } = plan;
    this.plan = plan;
    this.clock = clock;
    this.recentTime = new RecentTime(clock);
    this.log = log;
    this.earlyReferences = earlyReferences;
    this.scope = new Scope(log);
    this.transactions = new Transactions({ clock, log, defaultTimeout: settings.transactionTimeout });

    const common = { application: settings.name, transactions: this.transactions, clock, log, lease: settings.lease };
    const { broker, maxBodyBytes, postgres } = settings;
    const store = (this.store = createStore({ ...common, url: settings.store, postgres }));
    const volatileStore = (this.volatileStore = createStore({ ...common, volatile: true }));
    this.timers = new TimerEngine({ ...common, store, volatileStore, retry: settings.timerRetry });
    this.messaging = new MessagingEngine({ ...common, store, broker, maxBodyBytes, retry: settings.messageRetry });

    this.usesRequests = definitions.some(
      (each) => each.kind === 'request-scoped' || (each.kind === 'producer' && each.scope === 'request'),
    );
    definitions.forEach((definition, rank) => this.sources.set(definition, createSource(definition, this, rank)));
    this.metrics = CallMetrics.ifWanted(this.sources.values());
  }

  sourceOf(definition: Definition): Source {
    return this.sources.get(definition)!;
  }

  referenceTo(type: Class, referent: Referent): object {
    return this.earlyReferences.takeOver(type, referent) ?? new Reference(type, referent).proxy;
  }

  executor(name: string): Executor {
    if (!this.executors.has(name)) {
      this.executors.set(name, new Executor(name, this.plan.settings.executors.get(name)!, this.gate, this.log));
    }
    return this.executors.get(name)!;
  }

  *supply({ targets, all }: Pick<Need, 'targets' | 'all'>, owner: Owner): Steps<unknown> {
    const values: unknown[] = [];
    for (const target of targets) {
      const value = this.sourceOf(target).supply(owner);
      // A reference is at hand, and a promise that a user provides as a value is that value.
      values.push(isManaged(target) || target.kind === 'value' ? value : yield value);
    }
    return all ? values : values[0];
  }

  lookup(query: Query, owner: Owner = this.outsider()): unknown {
    const { registry } = this.plan;
    const targets = registry.resolve(query);
    if (targets.length !== 1 && !query.all)
      throw new NoSuchComponentError(`The lookup needs ${registry.explain(query)}`);
    return supplyNow(this, { where: 'A lookup', targets, all: query.all }, owner);
  }

  /** What finishes starting only after the stop has given up on it is stopped at once. */
  noteStarted(source: Source): MaybePromise<void> {
    if (!source.stop) return;
    if (this.gate.state === 'shut') return drive(source.stop());
    this.started.push(source);
  }

  private outsider(): Owner {
    const request = openRequest(currentFrame());
    return { name: 'A lookup from outside', scope: request ?? this.scope, inRequest: request !== undefined };
  }
}
