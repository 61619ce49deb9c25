import { ignore, settlesWithin } from '@beanery/core';
import { detached } from '@beanery/transaction';
import type pg from 'pg';
import { backoff } from '../retry.ts';
import { CONNECT_TIMEOUT, type Server } from './server.ts';

const CHANNEL = 'beanery';
/** A NOTIFY with every commit would halve the commit rate, so a node sends at most one in this many milliseconds. */
const GAP = 20;
const LONGEST_PAYLOAD = 7900;
const GOODBYE_TIMEOUT = 200;
const BETWEEN_TRIES = { delay: 200, factor: 2, maxDelay: 10_000 };

interface Hint {
  app: string;
  node: string;
  lanes?: string[];
}

/** NOTIFY and LISTEN. They only hurry the polling, so every failure here is ignored. */
export class Hints {
  private readonly server: Server;
  private readonly from: Hint;
  private readonly lanes = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(server: Server, application: string, nodeId: string) {
    this.server = server;
    this.from = { app: application, node: nodeId };
  }

  announce(laneKey: string): void {
    this.lanes.add(laneKey);
    if (!this.timer) this.timer = detached(() => setTimeout(this.send, 0).unref());
  }

  /** Sends what has been announced, if anything. */
  async flush(): Promise<void> {
    if (this.lanes.size === 0) return;
    let payload = JSON.stringify({ ...this.from, lanes: [...this.lanes] });
    if (Buffer.byteLength(payload) > LONGEST_PAYLOAD) payload = JSON.stringify(this.from);
    this.lanes.clear();
    const link = await this.server.link('read').catch(ignore);
    await link?.step({ text: 'select pg_notify($1, $2)', values: [CHANNEL, payload] }).catch(ignore);
    link?.release();
  }

  listen(onHint: (laneKeys?: string[]) => void): () => void {
    let client: pg.Client | undefined;
    let retry: NodeJS.Timeout | undefined;
    let failures = 0;
    const hangUp = () => {
      const old = client;
      client = undefined;
      // A silent connection would never finish its goodbye.
      if (old) void settlesWithin(old.end().catch(ignore), GOODBYE_TIMEOUT).then(() => old.connection.stream.destroy());
    };
    const reconnect = () => {
      hangUp();
      retry = setTimeout(connect, backoff(BETWEEN_TRIES, ++failures)).unref();
    };
    const connect = async () => {
      let mine: pg.Client | undefined;
      const fail = () => client === mine && reconnect();
      try {
        mine = client = this.server.newClient();
        mine.on('error', fail).on('notification', ({ payload }) => this.hear(payload ?? '', onHint));
        await mine.connect();
        const listening = mine.query(`listen ${CHANNEL}`);
        if (!(await settlesWithin(listening, CONNECT_TIMEOUT))) return void fail();
        await listening;
        failures = 0;
        // For whatever was announced while nobody listened.
        if (client === mine) onHint();
      } catch {
        fail();
      }
    };
    void connect();
    this.server.onRenew = () => client && reconnect();
    return () => {
      clearTimeout(retry);
      hangUp();
    };
  }

  private readonly send = async (): Promise<void> => {
    const quiet = this.lanes.size === 0;
    await this.flush();
    this.timer = quiet && this.lanes.size === 0 ? undefined : setTimeout(this.send, GAP).unref();
  };

  private hear(payload: string, onHint: (laneKeys?: string[]) => void): void {
    try {
      const { app, node, lanes } = JSON.parse(this.server.escapes?.unescape(payload) ?? payload) as Hint;
      if (app === this.from.app && node !== this.from.node) onHint(lanes);
    } catch {
      // Anyone may write to the channel.
    }
  }
}
