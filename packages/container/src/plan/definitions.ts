import type { ListenerOptions } from '@beanery/messaging';
import type { DeclaredSchedule } from '@beanery/timer';
import type { TransactionAttributeType } from '@beanery/transaction';
import type { LockType } from '../decorators/calls.ts';
import type { Class, Token } from '../tokens.ts';

/** Anything that can be injected, as checked data. Nothing here has been constructed. */
export type Definition =
  ComponentDefinition | ValueDefinition | FactoryDefinition | ProducerDefinition | ServiceDefinition;

export type ComponentKind = 'singleton' | 'stateless' | 'stateful' | 'message-driven' | 'request-scoped' | 'dependent';

interface Injectable {
  readonly name: string;
  serves: Served[];
  readonly needs: Need[];
}

export interface Served {
  readonly token: Token;
  /** A provider's `name`: it is given only to those who ask for that name, or for all. */
  readonly name?: string;
}

/** One edge of the dependency graph. */
export interface Need {
  /** `BoxOffice.mailer` */
  readonly where: string;
  readonly via: 'inject' | 'dependsOn' | 'interceptor' | 'producer';
  readonly token: Token;
  readonly name?: string;
  readonly optional?: boolean;
  readonly all?: boolean;
  readonly lazy?: boolean;
  /** What the token resolved to. */
  targets: Definition[];
}

/** What a field or a constructor parameter is given. */
export type Injection = Need | { readonly value: unknown };

export interface Member {
  readonly key: string | symbol;
  readonly isPrivate: boolean;
  get(instance: any): any;
  set(instance: any, value: unknown): void;
}

/** Most lists of most components are empty. Sharing one spares a large start much garbage collection. */
export const NONE: readonly never[] = [];

export type Phase = 'PostConstruct' | 'OnDeployed' | 'OnStopping' | 'PreDestroy';

export interface ComponentDefinition extends Injectable {
  readonly kind: ComponentKind;
  readonly type: Class;
  readonly startup: boolean;
  readonly managesTransactions: boolean;
  readonly parameters: (Injection | undefined)[];
  readonly fields: readonly { member: Member; injection: Injection }[];
  readonly lifecycle: Record<Phase, readonly MethodDefinition[]>;
  /** What a reference can call. */
  readonly methods: Map<string | symbol, MethodDefinition>;
  /** The class's own interceptor methods, base class first. */
  readonly around: Record<'AroundInvoke' | 'AroundTimeout', readonly Member[]>;
  /** Container-wide ones first, then those on the class. */
  interceptors: readonly Class[];
  readonly timeout?: MethodDefinition;
  readonly schedules: { schedule: DeclaredSchedule; method: MethodDefinition }[];
  readonly listener?: { options: ListenerOptions & { concurrency: number }; method: MethodDefinition };
  readonly poolSize: number;
  readonly maxInstances?: number;
  readonly idleTimeout: number;
}

/** Times are in milliseconds, and Infinity is no limit. */
export interface MethodDefinition {
  /** `BoxOffice.hold` */
  readonly label: string;
  readonly member: Member;
  /** Known to return a promise before it has been called. */
  readonly async: boolean;
  /** Set where it is declared as a generator. */
  readonly generator?: 'sync' | 'async';
  /** Inherited from one of Node's own classes, such as EventEmitter. */
  readonly builtIn?: boolean;
  /** Which terms stand on the method itself. Only those hold while a generator that it returns is read. */
  readonly written?: { lock: boolean; transaction: boolean; timeLimit: boolean };
  readonly lock: LockType;
  readonly accessTimeout: number;
  readonly transaction: TransactionAttributeType | 'BEAN';
  readonly transactionTimeout?: number;
  readonly timeLimit?: number;
  /** Set where the method is @Asynchronous. */
  readonly executor?: string;
  readonly remove?: { retainIfException: boolean };
  readonly interceptors: readonly Class[];
}

export interface ValueDefinition extends Injectable {
  readonly kind: 'value';
  readonly value: unknown;
}

export interface FactoryDefinition extends Injectable {
  readonly kind: 'factory';
  readonly create: (...dependencies: unknown[]) => unknown;
  readonly dispose?: (value: unknown) => unknown;
}

export interface ProducerDefinition extends Injectable {
  readonly kind: 'producer';
  readonly owner: ComponentDefinition;
  readonly method: MethodDefinition;
  readonly scope: 'singleton' | 'request' | 'transaction' | 'dependent';
  readonly dispose?: (value: unknown) => unknown;
}

/** One of the container's own injectables. */
export interface ServiceDefinition extends Injectable {
  readonly kind: 'service';
  readonly service: Class;
}

export function isComponent(definition: Definition): definition is ComponentDefinition {
  return 'type' in definition;
}

/** Whether users get a reference, through which calls pass the container, and not the thing itself. */
export function isManaged(definition: Definition): boolean {
  return isComponent(definition) && definition.kind !== 'dependent';
}

export const TIMER_OWNERS: readonly ComponentKind[] = ['singleton', 'stateless', 'message-driven'];
