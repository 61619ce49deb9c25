export { adminOf, dialectOf, openAdmin } from './open.ts';
export type { Admin } from './admin.ts';
export { type CopyOptions, type CopyResult, copyStore } from './copy.ts';
export type { NodeRow } from './facts.ts';
export type { Position } from './pages.ts';
export type { StoredState, Strand, Tally } from './strands.ts';
