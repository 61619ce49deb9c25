import { BeaneryError, printable, show } from '@beanery/core';

/** Configuration that cannot be used. The message names the file and line or the key, and never shows a value. */
export class InvalidConfigError extends BeaneryError {
  declare readonly code: 'INVALID_CONFIG';

  constructor(message: string, options?: { cause?: unknown }) {
    super('INVALID_CONFIG', message, options);
  }
}

/** A required key is unset. That is no fault of its own when the file that should hold it could not be read. */
export class MissingKeyError extends InvalidConfigError {
  override readonly name = 'InvalidConfigError';
}

/** The end of a long key is what tells it from others, and `show` would cut it off. */
export function showKey(key: string): string {
  return key.length > 300 ? show(key) : printable(JSON.stringify(key));
}
