export { openOperations, type OperationsSource } from './open.ts';
export * from './operations.ts';
