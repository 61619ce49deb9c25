import { InvalidArgumentError, show } from '@beanery/core';
import type { Timer } from '@beanery/timer';
import type { ComponentDefinition, Member, MethodDefinition } from '../plan/definitions.ts';
import type { Class } from '../tokens.ts';
import type { Call } from './call.ts';
import { holdBackBuilder } from './intercepted-builders.ts';
import type { Stage } from './method.ts';

/** What an interceptor method is given. */
export interface InvocationContext<Target extends object = object, Parameters extends unknown[] = unknown[]> {
  /** The instance itself, not its reference. */
  readonly target: Target;
  /** The name of the component. */
  readonly component: string;
  /** The name of the method. */
  readonly method: string;
  /** What later steps receive. It may be changed or replaced. */
  parameters: Parameters;
  /** Shared by this call's interceptors and, through `ComponentContext.getContextData()`, its method. */
  readonly contextData: Map<unknown, unknown>;
  /** The timer that is firing, in an @AroundTimeout method. */
  getTimer(): Timer | null;
  /** Runs the next step and gives its result as it is: a promise only if that step returns one. */
  proceed(): unknown;
}

interface Step {
  /** Undefined for the component's own interceptor methods. */
  interceptor: Class | undefined;
  member: Member;
}

/** The user's method, inside its interceptors if it has any. */
export function intercepted(
  component: ComponentDefinition,
  method: MethodDefinition,
  around: 'AroundInvoke' | 'AroundTimeout' | undefined,
): Stage {
  const target = invoking(method.member);
  const steps = around ? stepsOf(component, method, around) : [];
  const name = String(method.member.key);
  if (steps.length === 0) return (call) => target(call.instance!.object, call.args);

  return (call) => {
    const { object, interceptors } = call.instance!;
    const shared = { call, object, component: component.name, name, parameters: call.args };
    const timer = around === 'AroundTimeout' ? (call.args[0] as Timer) : null;
    const runFrom = (index: number): unknown => {
      const step = steps[index];
      if (!step) {
        const result = target(object, shared.parameters);
        return method.async ? result : holdBackBuilder(call, result);
      }
      const self = step.interceptor ? interceptors!.get(step.interceptor) : object;
      return step.member.get(self).call(self, new Invocation(shared, timer, () => runFrom(index + 1)));
    };
    return runFrom(0);
  };
}

export function hasInterceptors(component: ComponentDefinition, method: MethodDefinition): boolean {
  return stepsOf(component, method, 'AroundInvoke').length > 0;
}

function invoking(member: Member): (object: any, args: unknown[]) => unknown {
  const { key, isPrivate } = member;
  // Looked up on each call, since other decorators may have put their own function on the instance.
  return isPrivate ? (object, args) => member.get(object).apply(object, args) : (object, args) => object[key](...args);
}

function stepsOf(
  component: ComponentDefinition,
  method: MethodDefinition,
  around: keyof ComponentDefinition['around'],
) {
  const steps: Step[] = [];
  for (const interceptor of new Set([...component.interceptors, ...method.interceptors])) {
    const need = component.needs.find(({ via, token }) => via === 'interceptor' && token === interceptor)!;
    for (const member of (need.targets[0] as ComponentDefinition).around[around]) steps.push({ interceptor, member });
  }
  for (const member of component.around[around]) steps.push({ interceptor: undefined, member });
  return steps;
}

interface Shared {
  call: Call;
  object: object;
  component: string;
  name: string;
  parameters: unknown[];
}

/** One for each step, so that `proceed()` can be called again, or late, and still knows its place. */
class Invocation implements InvocationContext {
  readonly #shared: Shared;
  readonly #timer: Timer | null;
  readonly proceed: () => unknown;

  constructor(shared: Shared, timer: Timer | null, proceed: () => unknown) {
    this.#shared = shared;
    this.#timer = timer;
    this.proceed = proceed;
  }

  get target(): object {
    return this.#shared.object;
  }

  get component(): string {
    return this.#shared.component;
  }

  get method(): string {
    return this.#shared.name;
  }

  get parameters(): unknown[] {
    return this.#shared.parameters;
  }

  set parameters(parameters: unknown[]) {
    if (!Array.isArray(parameters))
      throw new InvalidArgumentError(`parameters must be an array, not ${show(parameters)}.`);
    this.#shared.parameters = parameters;
  }

  get contextData(): Map<unknown, unknown> {
    return (this.#shared.call.data ??= new Map());
  }

  getTimer(): Timer | null {
    return this.#timer;
  }
}
