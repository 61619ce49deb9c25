import { onEnd } from '../cleanup.ts';
import type { Program } from '../processes/launch.ts';

/** A private server. Its address and its data stay the same through `stop` and `start`. */
export interface Server {
  readonly url: string;
  start(): Promise<void>;
  /** Shuts down in order, closing the clients' connections. */
  stop(): Promise<void>;
  restart(): Promise<void>;
  /** Ends it for good. Under vitest this happens by itself; its files go when this process ends, at the latest. */
  close(): Promise<void>;
}

interface Recipe {
  url: string;
  launch(): Program;
  /** The line that it prints once it accepts connections. */
  ready: string;
  stopSignal: NodeJS.Signals;
  /** A process that it needs beside it, and that ends with it. */
  companion?: Program;
}

export async function startServer({ url, launch, ready, stopSignal, companion }: Recipe): Promise<Server> {
  let program: Program | undefined;
  const server: Server = {
    url,
    async start() {
      await (program ??= launch()).waitForLine(ready);
    },
    async stop() {
      program?.kill(stopSignal);
      await program?.exited;
      program = undefined;
    },
    async restart() {
      await server.stop();
      await server.start();
    },
    async close() {
      await program?.destroy();
      await companion?.destroy();
    },
  };
  onEnd(server.close);
  await server.start();
  return server;
}
