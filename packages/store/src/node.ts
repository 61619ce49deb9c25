import { existsSync } from 'node:fs';
import { type Clock, type Log, systemClock } from '@beanery/core';
import { detached } from '@beanery/transaction';
import { Housekeeping } from './cluster/housekeeping.ts';
import { Membership } from './cluster/membership.ts';
import { Activity } from './driver/activity.ts';
import { createDriver } from './driver/create-driver.ts';
import type { Driver, Writer } from './driver/driver.ts';
import { storeClosed } from './driver/failures.ts';
import type { Script } from './driver/script.ts';
import { newId } from './id.ts';
import { DEFAULT_STORE_URL, locate, type Location } from './location.ts';
import type { StoreOptions } from './store.ts';
import { Troubles } from './troubles.ts';
import type { Lane } from './work.ts';

/** This process as one member of an application: what the parts of its store share. */
export class Node implements Writer {
  readonly nodeId = newId();
  readonly application: string;
  readonly lease: number;
  readonly clock: Clock;
  readonly log: Log;
  readonly durable: boolean;
  /** False under a test's clock. */
  readonly realTime: boolean;
  readonly activity = new Activity();
  readonly troubles: Troubles;
  readonly driver: Driver;
  readonly membership: Membership;
  readonly housekeeping: Housekeeping;
  /** The lanes that it has consumers for. Finding all lanes would read past the finished work in each. */
  readonly lanes: Lane[] = [];
  /** How far the database's clock is ahead of `clock`. */
  clockOffset = 0;
  isOpen = false;
  closed = false;
  onOpen: (() => void) | undefined;
  private readonly location: Location;
  private readonly madeOnFirstNeed: boolean;
  private opening: Promise<void> | undefined;
  private connected = false;

  constructor(options: StoreOptions) {
    const { application, lease, clock, log, postgres, url = DEFAULT_STORE_URL, volatile = false } = options;
    this.application = application;
    this.lease = lease;
    this.clock = clock;
    this.log = log;
    this.troubles = new Troubles(log);
    this.durable = !volatile;
    this.realTime = clock === systemClock;
    this.location = volatile ? { type: 'volatile' } : locate(url);
    this.madeOnFirstNeed = volatile || options.url === undefined;
    const { nodeId, activity, realTime } = this;
    this.driver = createDriver(this.location, { application, lease, log, postgres, nodeId, activity, realTime });
    this.membership = new Membership(this);
    this.housekeeping = new Housekeeping(this);
  }

  now(): number {
    return this.clock.now() + this.clockOffset;
  }

  /** True while there is no store yet and nothing has needed one. Another process may make the file at any time. */
  get absent(): boolean {
    if (!this.madeOnFirstNeed || this.opening || this.closed) return false;
    return this.location.type !== 'file' || !existsSync(this.location.path);
  }

  open(): Promise<void> {
    if (this.closed) return Promise.reject(storeClosed());
    return (this.opening ??= this.activity.track(detached(() => this.connect())));
  }

  async read<Value>(script: Script<Value>, ifAbsent: Value): Promise<Value> {
    if (!this.isOpen) {
      if (this.absent) return ifAbsent;
      await this.open();
    }
    return this.driver.read(script);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.isOpen = false;
    this.troubles.mute();
    this.membership.stop();
    await this.driver.close();
  }

  private async connect(): Promise<void> {
    try {
      if (!this.connected) await this.driver.open({ migrate: true });
      this.connected = true;
      await this.membership.join();
      if (this.closed) throw storeClosed();
    } catch (error) {
      this.opening = undefined;
      throw error;
    }
    this.isOpen = true;
    this.onOpen?.();
  }
}
