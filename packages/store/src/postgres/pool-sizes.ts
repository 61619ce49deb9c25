export const DEFAULT_POOL_SIZE = 10;
const DEFAULT_STORE_CONNECTIONS = 8;

/** Shares out `postgres.storeConnections`, which is at least 2. Where reads get none, they use those of the writes. */
export function divideConnections(total = DEFAULT_STORE_CONNECTIONS) {
  const heartbeat = 1;
  const listen = total > 2 ? 1 : 0;
  const rest = total - heartbeat - listen;
  const read = Math.floor(rest / 3);
  return { heartbeat, listen, read, write: rest - read };
}
