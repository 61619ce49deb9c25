import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ignore, settlesWithin } from '@beanery/core';
import type { Connection } from './connection.ts';

const CANCEL_REQUEST = 80_877_102;
const DELIVERY_TIMEOUT = 1000;
/** A request that overtakes its statement has no effect, so it is repeated after each of these waits. */
const WAITS = [20, 200, 1000];

/**
 * Stops the running statement, and then closes its connection. Closing alone would leave the statement running, with
 * its locks. A pooler passes the request on only while the client that it names is still connected.
 */
export async function cancelAndClose(connection: Connection, newSocket: () => Socket | undefined): Promise<void> {
  for (const wait of WAITS) {
    const socket = connection.busy && !connection.socket.destroyed && newSocket();
    if (!socket) break;
    await settlesWithin(requestCancel(connection, socket), DELIVERY_TIMEOUT);
    socket.destroy();
    if (connection.busy) await sleep(wait, undefined, { ref: false });
  }
  connection.socket.destroy();
}

/** Resolves when the server hangs up, which is its only answer. */
function requestCancel({ client, socket: { remoteAddress } }: Connection, socket: Socket): Promise<unknown> {
  const { host, port, processID, secretKey } = client;
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((n, index) => request.writeInt32BE(n, 4 * index));
  // By now the host's name may lead to another server.
  socket.connect(host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host: remoteAddress ?? host, port });
  socket.on('error', ignore).resume().write(request);
  return new Promise((resolve) => socket.once('close', resolve));
}
