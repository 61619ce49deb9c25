import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onEnd } from '../cleanup.ts';
import { contains } from '../contains.ts';
import { LOOPBACK } from './free-port.ts';

export interface TcpProxy {
  /** The server's URL with the proxy's port. */
  readonly url: string;
  /** Drops every open connection. New ones are still accepted. */
  cut(): void;
  /** Passes nothing on in either direction, on new connections too, and closes nothing: a silent network. */
  freeze(): void;
  thaw(): void;
  /**
   * Once, or `times` in a row: the next packet from a client that matches reaches the server, but that client is
   * dropped before any answer. Resolves when the server has closed its side of the last one too.
   */
  cutAfter(pattern: string | RegExp, times?: number): Promise<void>;
  /**
   * Once: the next packet from the server that matches is kept from its client, while other connections go on.
   * Resolves at that moment, with the function that delivers it.
   */
  delayAnswer(pattern: string | RegExp): Promise<() => void>;
  /**
   * Once: the connection of the next client packet that matches goes silent for good, as when a NAT forgets it. Neither
   * side learns that the other has closed. That packet is the first to be lost, unless it is `delivered`.
   */
  silence(pattern: string | RegExp, options?: { delivered?: boolean }): Promise<void>;
  close(): Promise<void>;
}

interface Trap<Result> {
  pattern: string | RegExp;
  sprung(result: Result): void;
}

const springs = <Result>(trap: Trap<Result> | undefined, packet: Buffer): trap is Trap<Result> =>
  trap !== undefined && contains(packet.toString('latin1'), trap.pattern);

/** Puts a faulty network between a client and a server that the test has started. */
export async function startProxy(serverUrl: string): Promise<TcpProxy> {
  const url = new URL(serverUrl);
  if (url.hostname !== LOOPBACK || !url.port) throw new Error(`The proxy only fronts a port on ${LOOPBACK}.`);
  const serverPort = Number(url.port);
  const sockets = new Set<Socket>();
  let held: (() => void)[] | undefined;
  let cutting: (Trap<void> & { times: number }) | undefined;
  let delaying: Trap<() => void> | undefined;
  let silencing: (Trap<void> & { delivered: boolean }) | undefined;
  const pass = (step: () => void) => (held ? held.push(step) : step());

  const listener = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    const server = connect({ host: LOOPBACK, port: serverPort, noDelay: true });
    let silent = false;
    const relay = (step: () => void) => pass(() => silent || step());
    for (const [socket, other] of [
      [client, server],
      [server, client],
    ] as const) {
      sockets.add(socket);
      socket.on('error', () => relay(() => other.destroy()));
      socket.on('end', () => relay(() => other.end()));
      socket.on('close', () => sockets.delete(socket));
    }
    server.on('data', (packet) => {
      if (springs(delaying, packet)) {
        client.cork();
        delaying.sprung(() => client.uncork());
        delaying = undefined;
      }
      relay(() => client.writable && client.write(packet));
    });
    client.on('data', (packet) =>
      relay(() => {
        if (!server.writable) return;
        if (silencing && springs(silencing, packet)) {
          if (silencing.delivered) server.write(packet);
          silent = true;
          silencing.sprung();
          silencing = undefined;
          return;
        }
        server.write(packet);
        if (!springs(cutting, packet)) return;
        const { sprung } = cutting;
        server.end();
        client.destroy();
        if (--cutting.times > 0) return;
        server.once('close', () => sprung());
        cutting = undefined;
      }),
    );
  });
  await once(listener.listen(0, LOOPBACK), 'listening');
  url.port = String((listener.address() as AddressInfo).port);

  const proxy: TcpProxy = {
    url: url.href,
    cut() {
      for (const socket of sockets) socket.destroy();
    },
    freeze() {
      held ??= [];
    },
    thaw() {
      const steps = held ?? [];
      held = undefined;
      for (const step of steps) step();
    },
    cutAfter: (pattern, times = 1) => new Promise((sprung) => (cutting = { pattern, times, sprung })),
    delayAnswer: (pattern) => new Promise((sprung) => (delaying = { pattern, sprung })),
    silence: (pattern, { delivered = false } = {}) =>
      new Promise((sprung) => (silencing = { pattern, sprung, delivered })),
    close: () =>
      new Promise((resolve) => {
        listener.close(() => resolve());
        proxy.cut();
      }),
  };
  onEnd(proxy.close);
  return proxy;
}
