import type { Duration } from '@beanery/core';
import type { ListenerOptions } from '@beanery/messaging';
import type { Token } from '../tokens.ts';
import { type Bare, type Decorator, decorator } from './annotations.ts';

/** What every kind of component takes. */
export interface ComponentOptions {
  /** The name under which timers and subscriptions are stored. Default: the class name. */
  name?: string;
  /** Tokens that this class serves besides itself. */
  provides?: Token | Token[];
  /** Constructor arguments, where the compiler emits no parameter types. */
  inject?: Token[];
}

/** One instance for the container, made at start. Its methods take the WRITE lock unless they say otherwise. */
export const Singleton: Bare<[options?: ComponentOptions]> = decorator('Singleton');

/** A pool of instances, each of which serves one call at a time. */
export const Stateless: Bare<[options?: ComponentOptions & { poolSize?: number }]> = decorator('Stateless');

/** A session of its own for each lookup or injection. `maxInstances` caps them across all nodes. */
export const Stateful: Bare<[options?: ComponentOptions & { maxInstances?: number }]> = decorator('Stateful');

/** One instance for each request, timer callback and message. */
export const RequestScoped: Bare<[options?: ComponentOptions]> = decorator('RequestScoped');

/** A plain class: injected and given lifecycle callbacks, one per injection point, with no lock or transaction. */
export const Dependent: Bare<[options?: ComponentOptions]> = decorator('Dependent');

/** Receives a queue or a topic in `onMessage(message)`. What that returns is the reply, where one is asked for. */
export const MessageDriven: (options: ListenerOptions & ComponentOptions) => Decorator = decorator('MessageDriven');

/** Ends a stateful session once this method has returned. */
export const Remove: Bare<[options?: { retainIfException?: boolean }]> = decorator('Remove');

/** Ends a stateful session that has been idle this long. 0 is as soon as it is idle, -1 never. Default 30 minutes. */
export const StatefulTimeout: (idle: Duration) => Decorator = decorator('StatefulTimeout');
