import { ignore, type Log } from '@beanery/core';
import { backoff } from '@beanery/store';
import type { ConsumeMessage } from 'amqplib';
import { Bell } from './bell.ts';
import { type Link, RECONNECT } from './link.ts';
import type { Session } from './session.ts';
import { type Topology, watch } from './topology.ts';

export const PREFETCH = 200;
/** How often a node asks whether it is its turn, and whether it still is. */
const TURN_INTERVAL = 1000;
const FULL_INTERVAL = 100;

/** Where the messages of one queue on the broker go. */
export interface Sink {
  readonly queue: string;
  /** The queue is this node's alone, and goes when the node stops. */
  readonly ofNode: boolean;
  declare(topology: Topology): Promise<void>;
  /** Whether this node should be consuming now. Asked again and again. */
  takeTurn(): Promise<boolean>;
  endTurn(): Promise<void>;
  /** Takes some of the messages from the front for good, and says how many. */
  take(messages: readonly ConsumeMessage[]): Promise<number>;
}

/** Moves one queue's messages into a sink, in order, through every kind of outage. Acknowledges only what is taken. */
export class Feed {
  readonly sink: Sink;
  private readonly link: Link;
  private readonly log: Log;
  private readonly bell = new Bell();
  private failures = 0;
  private warned = false;
  private stopped = false;
  private running: Promise<void> | undefined = undefined;
  private recheckAt = 0;

  constructor(sink: Sink, link: Link, log: Log) {
    this.sink = sink;
    this.link = link;
    this.log = log;
  }

  start(): void {
    this.running ??= this.run();
  }

  /** The connection or a delivery switch has changed. */
  wake(): void {
    this.recheckAt = 0;
    this.bell.ring();
  }

  /** Never rejects. What was not taken goes back to the broker. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      try {
        const { session } = this.link;
        if (session && (await this.sink.takeTurn())) await this.consume(session);
        await this.sink.endTurn();
        await this.bell.pause(TURN_INTERVAL);
      } catch (error) {
        await this.sink.endTurn().catch(ignore);
        await this.backOff(error);
      }
    }
  }

  private async consume({ connection, topology }: Session): Promise<void> {
    const held: ConsumeMessage[] = [];
    let open = true;
    const end = () => {
      open = false;
      this.bell.ring();
    };
    await this.sink.declare(topology);
    const channel = watch(await connection.createChannel(), end);
    try {
      await channel.prefetch(PREFETCH);
      // Null says that the queue was deleted. The next round declares it again.
      await channel.consume(this.sink.queue, (message) => {
        if (!message) return end();
        held.push(message);
        this.bell.ring();
      });
      const isOver = () => !open || this.stopped;
      while (!isOver()) {
        try {
          if (!(await this.keepsTurn())) return;
          const taken = held.length > 0 ? await this.sink.take(held) : 0;
          if (taken > 0 && open) channel.ack(held.splice(0, taken).at(-1)!, true);
          this.failures = 0;
          if (taken > 0) this.warned = false;
          if (taken === 0) await this.bell.pause(held.length > 0 ? FULL_INTERVAL : TURN_INTERVAL);
        } catch (error) {
          // The messages stay here while the store is down: a quorum queue drops those that come back too often.
          await this.backOff(error);
        }
      }
    } finally {
      await channel.close().catch(ignore);
    }
  }

  private async keepsTurn(): Promise<boolean> {
    if (performance.now() < this.recheckAt) return true;
    this.recheckAt = performance.now() + TURN_INTERVAL;
    return this.sink.takeTurn();
  }

  private async backOff(error: unknown): Promise<void> {
    // The link reports a lost connection itself.
    if (!this.warned && this.link.session && !this.stopped) {
      this.warned = true;
      this.log.warn(`Messages of "${this.sink.queue}" cannot be taken from the broker now. They wait there.`, error);
    }
    await this.bell.pause(backoff(RECONNECT, ++this.failures));
  }
}
