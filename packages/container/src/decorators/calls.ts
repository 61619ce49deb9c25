import type { Duration } from '@beanery/core';
import type { Class } from '../tokens.ts';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/** READ calls may overlap one another, a WRITE call overlaps nothing, and NONE takes no lock. */
export type LockType = 'READ' | 'WRITE' | 'NONE';

/** The values of `LockType`, as constants. */
export const LockType: { readonly [Type in LockType]: Type } = Object.freeze({
  READ: 'READ',
  WRITE: 'WRITE',
  NONE: 'NONE',
});

/** The lock that a singleton's method holds until its promise settles. Default WRITE. */
export const Lock: (type: LockType) => Decorator = decorator('Lock');

/** How long a call waits for its lock or instance. 0 refuses to wait, -1 waits without limit. Default 30 s. */
export const AccessTimeout: (wait: Duration) => Decorator = decorator('AccessTimeout');

/** With `'BEAN'` a singleton takes no locks at all. */
export const ConcurrencyManagement: (type: 'CONTAINER' | 'BEAN') => Decorator = decorator('ConcurrencyManagement');

/** Past this limit the call's signal aborts, its transaction rolls back and its caller gets TIME_LIMIT. */
export const TimeLimit: (limit: Duration) => Decorator = decorator('TimeLimit');

/** The method runs later, on an executor, with none of its caller's locks and not in its transaction. */
export const Asynchronous: Bare<[options?: { executor?: string }]> = decorator('Asynchronous');

/** Runs these classes' interceptor methods around a method or a class. The result is a decorator that can be named. */
export const Interceptors: (...interceptors: Class[]) => Decorator = decorator('Interceptors', { takesClass: true });

/** Marks an interceptor method for calls and messages. It takes an `InvocationContext`. */
export const AroundInvoke: Bare<[]> = decorator('AroundInvoke');

/** Marks an interceptor method for timer callbacks. It takes an `InvocationContext`. */
export const AroundTimeout: Bare<[]> = decorator('AroundTimeout');
