import type { Token } from '../tokens.ts';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/** How an injection point chooses what it gets. */
export interface InjectOptions {
  /** The name of the component or provider, where several serve the token. */
  name?: string;
  /** Leaves the field as it is when nothing serves the token. */
  optional?: boolean;
  /** Injects an array of everything that serves the token. */
  all?: boolean;
  /** Does not count towards the start order, which lets two components inject each other. */
  lazy?: boolean;
}

/**
 * Injects a field or a constructor parameter. The token may be left out where the compiler emits types.
 * Write `() => Class` for a class that is defined later.
 */
export const Inject: Bare<[token?: Token | (() => Token), options?: InjectOptions]> = decorator('Inject', {
  takesClass: true,
});

/** Injects a value from the configuration. Converts by `type`, else by the type of `default`. A duration is in ms. */
export const Value: (
  key: string,
  options?: { default?: unknown; type?: 'string' | 'number' | 'boolean' | 'duration' | 'json' },
) => Decorator = decorator('Value');

/**
 * Makes what this method returns injectable, once for each `scope` (default `'singleton'`). At the end of the scope
 * the value goes to `dispose`, or else its own `Symbol.asyncDispose` or `Symbol.dispose` is called.
 */
export const Produces: <T>(
  token: Token<T>,
  options?: {
    name?: string;
    scope?: 'singleton' | 'request' | 'transaction' | 'dependent';
    dispose?: (value: T) => unknown;
  },
) => Decorator = decorator('Produces', { takesClass: true });
