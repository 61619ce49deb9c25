import { BeaneryError } from '@beanery/core';

/** The store's database cannot be opened or reached. Nothing was written. */
export class StoreUnavailableError extends BeaneryError {
  declare readonly code: 'STORE_UNAVAILABLE';

  constructor(message: string, options?: { cause?: unknown }) {
    super('STORE_UNAVAILABLE', message, options);
  }
}

/** The database is no Beanery store, or has a format that this release does not know. It was left untouched. */
export class StoreFormatError extends BeaneryError {
  declare readonly code: 'STORE_FORMAT';

  constructor(message: string, options?: { cause?: unknown }) {
    super('STORE_FORMAT', message, options);
  }
}

/** This node no longer holds the timer or message that it was handling, so the handler cannot commit. */
export class LeaseLostError extends BeaneryError {
  declare readonly code: 'LEASE_LOST';

  constructor(message: string) {
    super('LEASE_LOST', message);
  }
}

/** A commit was to create a shared entry that is already there. */
export class EntryExistsError extends BeaneryError {
  declare readonly code: 'ENTRY_EXISTS';

  constructor(message: string) {
    super('ENTRY_EXISTS', message);
  }
}

/** The database refused a statement. `cause` is the driver's error, with the database's own `code`. */
export class SqlError extends BeaneryError {
  declare readonly code: 'SQL_FAILED';

  constructor(message: string, options?: { cause?: unknown }) {
    super('SQL_FAILED', message, options);
  }
}

/** The work or the result would not fit in the memory that the process has left. */
export class HeapLimitError extends BeaneryError {
  declare readonly code: 'HEAP_LIMIT';

  constructor(message: string) {
    super('HEAP_LIMIT', message);
  }
}

/** An optional package is needed but not installed. The message gives the command that installs it. */
export class MissingPeerError extends BeaneryError {
  declare readonly code: 'MISSING_PEER';

  constructor(name: string, neededBy: string, options?: { cause?: unknown }) {
    super('MISSING_PEER', `${neededBy} needs the package ${name}. Install it with: npm install ${name}`, options);
  }
}
