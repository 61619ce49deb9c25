export interface ExceptionHandling {
  rollback: boolean;
  inherited: boolean;
}

const HANDLING = Symbol.for('beanery.applicationException');

export function markApplicationException(errorClass: { prototype: object }, handling: ExceptionHandling): void {
  Object.defineProperty(errorClass.prototype, HANDLING, { value: handling, configurable: true });
}

/** The nearest marked class in the error's ancestry decides. Undefined for a system exception. */
function handlingOf(error: unknown): ExceptionHandling | undefined {
  if (typeof error !== 'object' || error === null) return undefined;
  const handling = (error as { [HANDLING]?: ExceptionHandling })[HANDLING];
  return handling && (handling.inherited || Object.hasOwn(Object.getPrototypeOf(error), HANDLING))
    ? handling
    : undefined;
}

export function isSystemException(error: unknown): boolean {
  return handlingOf(error) === undefined;
}

export function causesRollback(error: unknown): boolean {
  return handlingOf(error)?.rollback ?? true;
}
