import { checkBoolean, checkChoice, checkOptions, didYouMean, InvalidArgumentError, show } from '@beanery/core';
import type { TransactionAttributeType } from '@beanery/transaction';
import { type Annotation, generatorKindOf, isAsyncFunction } from '../decorators/annotations.ts';
import { LockType } from '../decorators/calls.ts';
import { type Class, isClass } from '../tokens.ts';
import { find, findAll, findOnClass, labelOf, type MemberView } from './class-view.ts';
import { type MethodDefinition, NONE, type Phase } from './definitions.ts';
import type { Kind } from './overlay.ts';
import { ATTRIBUTE, LIMIT, WORK_LIMIT } from './settings.ts';
import { configured, type Subject } from './subject.ts';

/** Who calls the method. The container's own calls come with no transaction and wait as long as it takes. */
export type Role = 'business' | 'timeout' | 'listener' | Phase;

const LOCK: Kind<LockType> = { check: (value, what) => checkChoice(value, Object.values(LockType), what) };
const MANAGEMENT: Kind<string> = { check: (value, what) => checkChoice(value, ['CONTAINER', 'BEAN'], what) };

/** Loggers and debuggers call these at any time, and they only read. */
export const PRINTING = new Set<unknown>(['toString', 'toJSON', Symbol.toPrimitive]);

export function describeMethod(subject: Subject, view: MemberView, role: Role): MethodDefinition {
  const { name, kind, settings, problems } = subject;
  const { member, layer } = view;
  const label = labelOf(name, member.key);
  const isLifecycle = role !== 'business' && role !== 'timeout' && role !== 'listener';

  // A class's annotation covers only the methods that this very class declares.
  const annotated = <T>(decorator: string, read: Kind<T>) => {
    if (!subject.view.uses(decorator)) return undefined;
    const own = argumentOf(subject, label, find(view, decorator), read);
    return own ?? argumentOf(subject, name, findOnClass(layer, decorator), read);
  };
  const limit = (key: string, decorator: string, read: Kind<number>) => {
    if (subject.overlay.isEmpty) return annotated(decorator, read);
    const forMethod = configured(subject, `methods.${String(member.key)}.${key}`, read);
    const forComponent = configured(subject, key, read);
    const written = annotated(decorator, read);
    return forMethod ?? forComponent ?? written;
  };

  const generator = generatorKindOf(view.method) ?? view.annotations.find((each) => each.generator)?.generator;
  if (generator && role !== 'business') {
    problems.warn(`${label} is a generator, and the container reads none, so its body never runs. Remove the *.`);
  }
  const builtIn = layer.builtIn && role === 'business';
  const isExempt =
    role === 'business' &&
    (generator || builtIn || (PRINTING.has(member.key) && !isAsync(view))) &&
    !find(view, 'Lock');
  const declaredLock = annotated('Lock', LOCK) ?? 'WRITE';
  const lock = isExempt ? 'NONE' : declaredLock;
  const accessTimeout = limit('accessTimeout', 'AccessTimeout', LIMIT) ?? settings.accessTimeout;
  const timeLimit = limit('timeLimit', 'TimeLimit', WORK_LIMIT);
  const asynchronous = find(view, 'Asynchronous') ?? findOnClass(layer, 'Asynchronous');
  const executor =
    asynchronous && role === 'business' ? problems.check(label, () => readExecutor(subject, asynchronous)) : undefined;
  const remove = find(view, 'Remove');

  return {
    label,
    member,
    async: isAsync(view) || generator === 'async',
    generator,
    builtIn,
    written: view.annotations.length > 0 ? writtenOn(view) : undefined,
    lock: kind !== 'singleton' || isLifecycle || isBeanManaged(subject, 'ConcurrencyManagement') ? 'NONE' : lock,
    accessTimeout: role === 'business' ? accessTimeout : Infinity,
    transaction: builtIn
      ? 'SUPPORTS'
      : (problems.check(label, () =>
          transactionOf(subject, view, executor ? 'asynchronous' : role, annotated('TransactionAttribute', ATTRIBUTE)),
        ) ?? 'REQUIRED'),
    transactionTimeout: limit('transactionTimeout', 'TransactionTimeout', WORK_LIMIT),
    timeLimit: timeLimit === Infinity || (isLifecycle && !find(view, 'TimeLimit')) ? undefined : timeLimit,
    executor,
    remove: remove && role === 'business' ? problems.check(label, () => readRemove(remove)) : undefined,
    interceptors: readInterceptors(subject, label, findAll(view, 'Interceptors')),
  };
}

export function isBeanManaged(subject: Subject, decorator: 'ConcurrencyManagement' | 'TransactionManagement'): boolean {
  return argumentOf(subject, subject.name, subject.view.nearest(decorator), MANAGEMENT) === 'BEAN';
}

export function argumentOf<T>({ problems }: Subject, where: string, annotation: Annotation | undefined, kind: Kind<T>) {
  return annotation && problems.check(where, () => kind.check(annotation.args[0], `@${annotation.decorator}`));
}

export function readInterceptors({ problems }: Subject, where: string, annotations: Annotation[]): readonly Class[] {
  if (annotations.length === 0) return NONE;
  const given = annotations.flatMap(({ args }) => args);
  for (const wrong of given.filter((each) => !isClass(each))) {
    problems.add(
      `${where}: @Interceptors takes classes, not ${show(wrong)}. If it is imported, look for a circular import.`,
    );
  }
  return given.filter(isClass);
}

function writtenOn(view: MemberView): MethodDefinition['written'] {
  const has = (decorator: string) => find(view, decorator) !== undefined;
  return { lock: has('Lock'), transaction: has('TransactionAttribute'), timeLimit: has('TimeLimit') };
}

function isAsync({ method, annotations, layer, member }: MemberView): boolean {
  return (
    isAsyncFunction(method) ||
    annotations.some((annotation) => annotation.async) ||
    (annotations.length > 0 &&
      Reflect.getOwnMetadata('design:returntype', layer.type.prototype, member.key) === Promise)
  );
}

function transactionOf(
  subject: Subject,
  view: MemberView,
  role: Role | 'asynchronous',
  written: TransactionAttributeType | undefined,
): MethodDefinition['transaction'] {
  if (isBeanManaged(subject, 'TransactionManagement')) {
    if (!written) return 'BEAN';
    throw new InvalidArgumentError(
      "@TransactionAttribute has no meaning under @TransactionManagement('BEAN'). Remove one.",
    );
  }
  const attribute = written ?? subject.settings.transaction;
  if (role === 'business') return attribute;

  const isDelivery = role === 'listener' || role === 'timeout' || role === 'asynchronous';
  const allowed = role === 'listener' ? ['REQUIRED', 'NOT_SUPPORTED'] : ['REQUIRED', 'REQUIRES_NEW', 'NOT_SUPPORTED'];
  if (written && !allowed.includes(written) && (isDelivery || find(view, 'TransactionAttribute'))) {
    const what = isDelivery ? `${role} method` : `@${role} method`;
    throw new InvalidArgumentError(
      `this ${what} has no caller's transaction, so it cannot be ${written}. Make it ${allowed.join(' or ')}.`,
    );
  }
  const perInstance = (role === 'PostConstruct' || role === 'PreDestroy') && subject.kind !== 'singleton';
  const begins = perInstance
    ? subject.kind === 'stateful' && attribute === 'REQUIRES_NEW'
    : attribute === 'REQUIRED' || attribute === 'REQUIRES_NEW' || attribute === 'MANDATORY';
  return begins ? 'REQUIRES_NEW' : 'NOT_SUPPORTED';
}

function readExecutor({ settings }: Subject, { args }: Annotation): string {
  checkOptions(args[0], ['executor'], '@Asynchronous');
  const { executor = 'default' } = (args[0] ?? {}) as { executor?: string };
  if (settings.executors.has(executor)) return executor;
  const hint = didYouMean(String(executor), settings.executors.keys());
  throw new InvalidArgumentError(
    `there is no executor ${show(executor)}.${hint} Add it to the container's \`executors\`.`,
  );
}

function readRemove({ args }: Annotation): { retainIfException: boolean } {
  checkOptions(args[0], ['retainIfException'], '@Remove');
  const { retainIfException = false } = (args[0] ?? {}) as { retainIfException?: boolean };
  return { retainIfException: checkBoolean(retainIfException, 'retainIfException') };
}
