export * from './admin/index.ts';
export { checkStore } from './check.ts';
export { copyValue, decodeValue, encodeValue } from './codec/codec.ts';
export { requireHeapToDecode } from './codec/decoded-size.ts';
export { packChanges } from './commit/packed.ts';
export type { Claim, Consumer, Consumption, Outcome } from './consumer.ts';
export { migrationsOf, openDirect } from './direct.ts';
export { Database } from './database.ts';
export { lacksConnection } from './driver/failures.ts';
export {
  EntryExistsError,
  HeapLimitError,
  LeaseLostError,
  MissingPeerError,
  SqlError,
  StoreFormatError,
  StoreUnavailableError,
} from './errors.ts';
export { HeapBudget, heapIsHalfFull, ReadWatch } from './heap.ts';
export { isGeneratedId, newId } from './id.ts';
export { DEFAULT_APPLICATION, DEFAULT_STORE_URL, redactUrl } from './location.ts';
export { createStore } from './node-store.ts';
export { importPeer } from './peer.ts';
export { grantsFor } from './postgres/grants.ts';
export { revise, type Revision, REVISION_ENTRIES } from './revisions.ts';
export { backoff, DEFAULT_BACKOFF, POSTPONEMENT, readRetry, type Retry, type RetryPolicy } from './retry.ts';
export { forOrm, OrmCall } from './sql/orm-call.ts';
export { listBudget } from './statements/reading.ts';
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
  type WorkChange,
  type WorkFilter,
  type WorkState,
} from './work.ts';
