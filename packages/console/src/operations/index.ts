export { openOperations, type OperationsSource } from './open.ts';
export * from './operations.ts';
export { DEFAULT_PAGE_SIZE, sumOf } from './shared.ts';
