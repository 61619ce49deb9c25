import { checkChoice, checkOptions, InvalidArgumentError, show } from '@beanery/core';
import { checkListener, LISTENER_OPTION_KEYS, type ListenerOptions } from '@beanery/messaging';
import { ownAnnotations } from '../decorators/annotations.ts';
import type { ComponentOptions } from '../decorators/components.ts';
import { type Class, isClass } from '../tokens.ts';
import { ClassView, find, inherited, labelOf, type MemberView } from './class-view.ts';
import {
  type ComponentDefinition,
  type ComponentKind,
  type Definition,
  NONE,
  type Phase,
  type ProducerDefinition,
} from './definitions.ts';
import { describeDependsOn, describeFields, describeParameters, readToken } from './describe-injections.ts';
import { argumentOf, describeMethod, isBeanManaged, readInterceptors } from './describe-methods.ts';
import { describeSchedules, describeTimeout } from './describe-timers.ts';
import { checkPlacement, KIND_DECORATORS, NO_ARROWS } from './placement.ts';
import { COUNT, LIMIT, NAME } from './settings.ts';
import { configured, type Subject, type Surroundings } from './subject.ts';

type Options = ComponentOptions & Record<string, unknown>;

const EXTRA_OPTIONS: Partial<Record<ComponentKind, readonly string[]>> = {
  stateless: ['poolSize'],
  stateful: ['maxInstances'],
  'message-driven': LISTENER_OPTION_KEYS,
};

export function isComponentClass(type: Class): boolean {
  return ownAnnotations(type).some(({ decorator }) => KIND_DECORATORS.has(decorator));
}

export function extendsComponent(type: Class): boolean {
  const base: unknown = Object.getPrototypeOf(type);
  return isClass(base) && isComponentClass(base);
}

/** A class's definition, then those of its producer methods. A class with no kind of its own counts as dependent. */
export function describeClass(type: Class, surroundings: Surroundings): [ComponentDefinition, ...Definition[]] {
  const { problems, settings, config, overlay } = surroundings;
  const view = new ClassView(type);
  const [declared, second] = view.own.annotations.filter(({ decorator }) => KIND_DECORATORS.has(decorator));
  const kind = KIND_DECORATORS.get(declared?.decorator ?? 'Dependent')!;
  const options = (declared?.args[0] ?? {}) as Options;
  const name = readName(type, options, declared !== undefined, surroundings);
  const subject: Subject = { problems, settings, config, overlay, view, name, kind };

  if (second && second.decorator !== declared!.decorator) {
    problems.add(`${name} is both @${declared!.decorator} and @${second.decorator}. Keep one.`);
  }
  const known = ['name', 'provides', 'inject', ...(EXTRA_OPTIONS[kind] ?? [])];
  problems.check(name, () => checkKindOptions(options, known, declared?.decorator));
  checkPlacement(view, name, kind, problems);
  if (isBeanManaged(subject, 'ConcurrencyManagement') && kind !== 'singleton') {
    problems.add(`${name}: only a singleton can manage its own concurrency. Remove @ConcurrencyManagement('BEAN').`);
  }

  const parameters = describeParameters(subject);
  const fields = describeFields(subject);
  const injections = [...parameters, ...fields.map(({ injection }) => injection)];
  const listener = kind === 'message-driven' ? describeListener(subject, options) : undefined;
  const callbacks = (phase: Phase) =>
    view.uses(phase) ? methodsMarked(view, phase).map((each) => describeMethod(subject, each, phase)) : NONE;
  const component: ComponentDefinition = {
    kind,
    type,
    name,
    serves: [type, ...('provides' in Object(options) ? readProvides(subject, options.provides) : [])].map((token) => ({
      token,
    })),
    startup: find(view.own, 'Startup') !== undefined,
    managesTransactions: isBeanManaged(subject, 'TransactionManagement'),
    needs: describeDependsOn(subject).concat(injections.filter((each) => each !== undefined && 'token' in each)),
    parameters,
    fields,
    lifecycle: {
      PostConstruct: callbacks('PostConstruct'),
      OnDeployed: callbacks('OnDeployed'),
      OnStopping: callbacks('OnStopping'),
      PreDestroy: callbacks('PreDestroy'),
    },
    methods: new Map(
      view.members
        .filter((each) => each.method && kind !== 'dependent')
        .map((each) => [each.member.key, describeMethod(subject, each, 'business')]),
    ),
    around: { AroundInvoke: aroundMethods(view, 'AroundInvoke'), AroundTimeout: aroundMethods(view, 'AroundTimeout') },
    interceptors: readInterceptors(subject, name, view.all('Interceptors')),
    timeout: describeTimeout(subject),
    schedules: describeSchedules(subject),
    listener,
    poolSize:
      listener?.options.concurrency ??
      (kind === 'stateless' ? readCount(subject, options, 'poolSize') : undefined) ??
      settings.poolSize,
    maxInstances: kind === 'stateful' ? readCount(subject, options, 'maxInstances') : undefined,
    idleTimeout: kind === 'stateful' ? readIdleTimeout(subject) : Infinity,
  };
  const producers = methodsMarked(view, 'Produces').flatMap(
    (each) => problems.check(labelOf(name, each.member.key), () => describeProducer(subject, component, each)) ?? [],
  );
  return [component, ...producers];
}

/** The name that the component's decorator gives it, which no build tool changes. */
export function writtenName(type: Class): string | undefined {
  const declared = ownAnnotations(type).find(({ decorator }) => KIND_DECORATORS.has(decorator));
  const name = (declared?.args[0] as Options | undefined)?.name;
  return typeof name === 'string' ? name : undefined;
}

/** The name alone, to ask the configuration whether the class is deployed at all. */
export function componentName(type: Class): string {
  return writtenName(type) ?? nameOfClass(type);
}

/** A class decorator may have put a subclass with no name in the place of the class that was written. */
function nameOfClass(type: Class): string {
  const written = type.name ? undefined : ownAnnotations(type).find(({ className }) => className)?.className;
  return written ?? type.name;
}

function checkKindOptions(options: unknown, known: string[], decorator: string | undefined): void {
  if (typeof options !== 'string') return checkOptions(options, known, `@${decorator}`);
  const meant = `${known.includes('queue') ? 'queue' : 'name'}: ${show(options)}`;
  throw new InvalidArgumentError(`@${decorator} takes its options as an object. Write @${decorator}({ ${meant} }).`);
}

function readName(type: Class, options: Options, isDeclared: boolean, { problems }: Surroundings): string {
  const fallback = nameOfClass(type) || 'an unnamed class';
  if (options.name !== undefined) return problems.check(fallback, () => NAME.check(options.name, 'name')) ?? fallback;
  if (!nameOfClass(type) && isDeclared)
    problems.add("A component's class has no name. Name it, or pass { name } to its decorator.");
  return fallback;
}

function readProvides({ name, problems }: Subject, provides: unknown) {
  return [provides].flat().flatMap((given) => problems.check(`${name} (provides)`, () => readToken(given)) ?? []);
}

function readCount(subject: Subject, options: Options, key: string): number | undefined {
  const given = options[key];
  const written = given === undefined ? undefined : subject.problems.check(subject.name, () => COUNT.check(given, key));
  return configured(subject, key, COUNT) ?? written;
}

function readIdleTimeout(subject: Subject): number {
  const written = argumentOf(subject, subject.name, subject.view.nearest('StatefulTimeout'), LIMIT);
  return configured(subject, 'statefulTimeout', LIMIT) ?? written ?? subject.settings.statefulTimeout;
}

function methodsMarked(view: ClassView, decorator: string): MemberView[] {
  return view.marked(decorator).filter((each) => inherited(each, decorator)!.place === 'method');
}

/** Unlike a callback, an interceptor method that is overridden without the annotation is none any more. */
function aroundMethods(view: ClassView, decorator: string) {
  const marked = view.marked(decorator);
  if (marked.length === 0) return NONE;
  return view.layers
    .flatMap((layer) => layer.members)
    .filter((each) => find(each, decorator)?.place === 'method' && marked.includes(each))
    .map(({ member }) => member);
}

function describeListener(subject: Subject, given: Options): ComponentDefinition['listener'] {
  const { name, view, problems, settings } = subject;
  const written = Object.fromEntries(
    Object.entries(given).filter(([key]) => [...LISTENER_OPTION_KEYS].includes(key as never)),
  );
  const concurrency = readCount(subject, given, 'concurrency') ?? settings.concurrency;
  const options = { ...(written as ListenerOptions), concurrency };
  problems.check(name, () => checkListener(options));
  const onMessage = view.method('onMessage');
  if (onMessage) return { options, method: describeMethod(subject, onMessage, 'listener') };
  problems.add(
    `${name} is @MessageDriven but has no onMessage method. Add \`async onMessage(message) {…}\`. ${NO_ARROWS}`,
  );
  return undefined;
}

function describeProducer(subject: Subject, owner: ComponentDefinition, view: MemberView): ProducerDefinition {
  const [given, options = {}] = inherited(view, 'Produces')!.args as [unknown, Record<string, unknown>?];
  checkOptions(options, ['name', 'scope', 'dispose'], '@Produces');
  const { name, scope = 'singleton', dispose } = options;
  if (dispose !== undefined && typeof dispose !== 'function') {
    throw new InvalidArgumentError(`dispose must be a function, not ${show(dispose)}.`);
  }
  const method = describeMethod(subject, view, 'business');
  return {
    kind: 'producer',
    name: method.label,
    serves: [{ token: readToken(given), name: name === undefined ? undefined : NAME.check(name, 'name') }],
    needs: [{ where: method.label, via: 'producer', token: owner.type, targets: [owner] }],
    owner,
    method,
    scope: checkChoice(scope, ['singleton', 'request', 'transaction', 'dependent'], 'scope'),
    dispose: dispose as ProducerDefinition['dispose'],
  };
}
