import type { Annotation, Place } from '../decorators/annotations.ts';
import { type ClassView, labelOf } from './class-view.ts';
import { type ComponentKind, TIMER_OWNERS } from './definitions.ts';
import type { Problems } from './problems.ts';

export const KIND_DECORATORS = new Map<string, ComponentKind>([
  ['Singleton', 'singleton'],
  ['Stateless', 'stateless'],
  ['Stateful', 'stateful'],
  ['MessageDriven', 'message-driven'],
  ['RequestScoped', 'request-scoped'],
  ['Dependent', 'dependent'],
]);

export const NO_ARROWS = 'A field that holds an arrow function is no method.';

export const KIND_GOES_FIRST =
  'If a class decorator made that subclass, write @Singleton, @Stateless or the like above that decorator.';

interface Placement {
  places: readonly Place[];
  /** Default: every kind. */
  kinds?: readonly ComponentKind[];
  repeatable?: boolean;
  /** The most arguments that it takes. Default 1. */
  arity?: number;
}

const MANAGED = [...TIMER_OWNERS, 'stateful', 'request-scoped'] as const;
const CLASS = ['class'] as const;
const METHOD = ['method'] as const;
const EITHER = ['class', 'method'] as const;
const VALUE = ['field', 'accessor', 'setter', 'parameter'] as const;

const PLACEMENTS: Record<string, Placement> = {
  ...Object.fromEntries([...KIND_DECORATORS.keys()].map((name) => [name, { places: CLASS }])),
  Inject: { places: VALUE, arity: 2 },
  Value: { places: VALUE, arity: 2 },
  Produces: { places: METHOD, kinds: ['singleton', 'stateless', 'dependent'], arity: 2 },
  Startup: { places: CLASS, kinds: TIMER_OWNERS, arity: 0 },
  DependsOn: { places: CLASS, repeatable: true, arity: Infinity },
  PostConstruct: { places: METHOD, arity: 0 },
  PreDestroy: { places: METHOD, arity: 0 },
  OnDeployed: { places: METHOD, kinds: TIMER_OWNERS, arity: 0 },
  OnStopping: { places: METHOD, kinds: TIMER_OWNERS, arity: 0 },
  Remove: { places: METHOD, kinds: ['stateful'] },
  StatefulTimeout: { places: CLASS, kinds: ['stateful'] },
  Lock: { places: EITHER, kinds: ['singleton'] },
  ConcurrencyManagement: { places: CLASS, kinds: MANAGED },
  AccessTimeout: { places: EITHER, kinds: [...TIMER_OWNERS, 'stateful'] },
  TimeLimit: { places: EITHER, kinds: MANAGED },
  Asynchronous: { places: EITHER, kinds: ['singleton', 'stateless', 'stateful'] },
  Interceptors: { places: EITHER, kinds: MANAGED, repeatable: true, arity: Infinity },
  AroundInvoke: { places: METHOD, arity: 0 },
  AroundTimeout: { places: METHOD, arity: 0 },
  TransactionAttribute: { places: EITHER, kinds: MANAGED },
  TransactionManagement: { places: CLASS, kinds: MANAGED },
  TransactionTimeout: { places: EITHER, kinds: MANAGED },
  Schedule: { places: METHOD, kinds: TIMER_OWNERS, repeatable: true, arity: 2 },
  Schedules: { places: METHOD, kinds: TIMER_OWNERS, repeatable: true, arity: Infinity },
  Timeout: { places: METHOD, kinds: TIMER_OWNERS, arity: 0 },
};

/** Reports each decorator that stands where it would have no effect. */
export function checkPlacement(view: ClassView, name: string, kind: ComponentKind, problems: Problems): void {
  const checkAll = (where: string, annotations: readonly Annotation[]) => {
    for (const annotation of annotations) {
      const fault = faultOf(annotation, annotations, kind);
      if (fault) problems.add(`${where}: @${annotation.decorator} ${fault}`);
    }
  };
  for (const layer of view.layers) {
    checkAll(name, layer.annotations);
    for (const { member, annotations } of layer.members) {
      if (annotations.length > 0) checkAll(labelOf(name, member.key), annotations);
    }
  }
}

function faultOf(annotation: Annotation, siblings: readonly Annotation[], kind: ComponentKind): string | undefined {
  const { decorator, place, index, key, args } = annotation;
  const { places, kinds, repeatable, arity = 1 } = PLACEMENTS[decorator]!;
  if (annotation.static) return 'cannot stand on a static member. Make it an instance member.';
  if (!places.includes(place)) {
    const home = places === VALUE ? 'field or a constructor parameter' : places.join(' or a ');
    const remedy = place === 'field' && places.includes('method') ? `Move it. ${NO_ARROWS}` : 'Move it.';
    return `belongs on a ${home}, not on a ${place}. ${remedy}`;
  }
  if (place === 'parameter' && key !== undefined) return "cannot stand on a method's parameter. Use a field instead.";
  if (kinds && !kinds.includes(kind)) {
    const allowed = [...KIND_DECORATORS].filter(([, each]) => kinds.includes(each)).map(([name]) => `@${name}`);
    return `has no meaning in a ${kind} component. Remove it, or make the class ${allowed.join(' or ')}.`;
  }
  if (args.length > arity) return tooManyArguments(decorator, arity);
  const twin = siblings.find((other) => other !== annotation && other.decorator === decorator && other.index === index);
  return twin && !repeatable ? 'stands twice. Keep one.' : undefined;
}

function tooManyArguments(decorator: string, arity: number): string {
  if (arity > 0) return `takes at most ${arity} argument${arity === 1 ? '' : 's'}. Remove the others.`;
  if (decorator !== 'Timeout') return 'takes no arguments. Remove them.';
  // NestJS has a decorator of this name that takes a delay.
  return (
    'takes no arguments: it marks the method that timers call.\n' +
    "Set the time with TimerService.createSingleActionTimer('5s'), or limit a call with @TimeLimit('5s')."
  );
}
