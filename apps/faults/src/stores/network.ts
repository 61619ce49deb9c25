import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';

const LOOPBACK = '127.0.0.1';

interface Connection {
  sockets: Socket[];
  /** Nothing passes any more, not even the news that one end has closed. */
  silent: boolean;
}

/**
 * The network between a client and a server that the round has started. Unlike test-support's proxy, it can silence
 * some connections for good while others work, and catch many answers at once.
 */
export class Network {
  url = '';
  /** New connections are closed at once. */
  refusing = false;
  private readonly listener: Server;
  private readonly connections = new Set<Connection>();
  private held: (() => void)[] | undefined;
  private catching: { pattern: RegExp; caught: Connection[] } | undefined;

  static async to(serverUrl: string): Promise<Network> {
    const url = new URL(serverUrl);
    const network = new Network(Number(url.port));
    await once(network.listener.listen(0, LOOPBACK), 'listening');
    url.port = String((network.listener.address() as AddressInfo).port);
    network.url = url.href;
    return network;
  }

  private constructor(port: number) {
    this.listener = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
      if (this.refusing) client.destroy();
      else this.join(client, connect({ host: LOOPBACK, port, noDelay: true, allowHalfOpen: true }));
    });
  }

  /** Resets every connection that is not silent. */
  cut(): void {
    for (const connection of this.connections) if (!connection.silent) this.drop(connection);
  }

  /** The open connections go silent for good, as when a firewall forgets them. New ones work. */
  silence(): void {
    for (const connection of this.connections) connection.silent = true;
  }

  /** Holds all traffic back until the returned function is called. */
  partition(): () => void {
    const held: (() => void)[] = (this.held = []);
    return () => {
      this.held = undefined;
      for (const step of held) step();
    };
  }

  /** Until `until` settles, a connection goes silent just before it would get a matching answer. Gives their reset. */
  async catchAnswers(pattern: RegExp, until: Promise<unknown>): Promise<() => void> {
    const { caught } = (this.catching = { pattern, caught: [] as Connection[] });
    await until;
    this.catching = undefined;
    return () => caught.forEach((connection) => this.drop(connection));
  }

  close(): void {
    this.listener.close();
    for (const connection of this.connections) this.drop(connection);
  }

  private join(client: Socket, server: Socket): void {
    const connection = { sockets: [client, server], silent: false };
    this.connections.add(connection);
    server.on('data', (packet: Buffer) => {
      if (connection.silent || !this.catching?.pattern.test(packet.toString('latin1'))) return;
      connection.silent = true;
      this.catching.caught.push(connection);
    });
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const) {
      from.on('data', (packet) => this.pass(connection, () => to.writable && to.write(packet)));
      from.on('end', () => this.pass(connection, () => to.end()));
      from.on('error', () => this.pass(connection, () => to.destroy()));
      from.on('close', () => to.destroyed && this.connections.delete(connection));
    }
  }

  private pass(connection: Connection, step: () => unknown): void {
    if (connection.silent) return;
    if (this.held) this.held.push(step);
    else step();
  }

  private drop(connection: Connection): void {
    this.connections.delete(connection);
    for (const socket of connection.sockets) socket.destroy();
  }
}
