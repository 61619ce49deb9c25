export * from './admin/index.ts';
export { checkStore } from './check.ts';
export { decodeValue, encodeValue } from './codec/codec.ts';
export type { Claim, Consumer, Consumption, Outcome } from './consumer.ts';
export { migrationsOf, openDirect } from './direct.ts';
export { Database } from './database.ts';
export {
  EntryExistsError,
  LeaseLostError,
  MissingPeerError,
  SqlError,
  StoreFormatError,
  StoreUnavailableError,
} from './errors.ts';
export { newId } from './id.ts';
export { DEFAULT_APPLICATION, DEFAULT_STORE_URL, redactUrl } from './location.ts';
export { createStore } from './node-store.ts';
export { importPeer } from './peer.ts';
export { backoff, DEFAULT_BACKOFF, readRetry, type Retry, type RetryPolicy } from './retry.ts';
export { forOrm, OrmCall } from './sql/orm-call.ts';
export { DEFAULT_PRIORITY } from './statements/rows.ts';
export type { Store, StoreOptions } from './store.ts';
export {
  type Change,
  type Details,
  type Entry,
  type Lane,
  type LaneKind,
  NEVER,
  type NewEntry,
  type NewWork,
  type Page,
  type Work,
  type WorkFilter,
  type WorkState,
} from './work.ts';
