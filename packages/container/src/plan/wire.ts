import { show } from '@beanery/core';
import { TimerService } from '@beanery/timer';
import { ComponentContext } from '../services/tokens.ts';
import { type Class, isClass, nameOf } from '../tokens.ts';
import { looksGenerated } from './build-faults.ts';
import type { Catalogue } from './catalogue.ts';
import {
  type ComponentDefinition,
  type Definition,
  isComponent,
  isManaged,
  type Need,
  TIMER_OWNERS,
} from './definitions.ts';
import type { Problems } from './problems.ts';
import type { Registry } from './registry.ts';

export function checkNames(definitions: Definition[], problems: Problems): void {
  const seen = new Map<string, ComponentDefinition>();
  for (const component of definitions.filter(isComponent).filter(({ serves }) => serves.length > 0)) {
    const first = seen.get(component.name);
    seen.set(component.name, component);
    if (!first) continue;
    problems.add(
      `Two components are named ${show(component.name)}: the classes ${nameOf(first.type)} and ${nameOf(component.type)}.\n` +
        'Timers and subscriptions are stored under that name, so give one of them another { name }.' +
        (looksGenerated(component) ? ' If a minifier made the name, have it keep class names.' : ''),
    );
  }
}

/** Describes every interceptor class that is in use. Those of interceptors themselves would be misplaced. */
export function describeInterceptors(catalogue: Catalogue, containerWide: unknown[], problems: Problems): void {
  const check = (type: Class, where: string) => {
    const { kind, around } = catalogue.helper(type);
    if (kind !== 'dependent') {
      problems.add(
        `${where}: the interceptor ${nameOf(type)} is a ${kind} component. Make it a plain class that injects one.`,
      );
    } else if (around.AroundInvoke.length + around.AroundTimeout.length === 0) {
      problems.add(`${where}: the interceptor ${nameOf(type)} has no @AroundInvoke or @AroundTimeout method. Add one.`);
    }
  };
  for (const type of containerWide) {
    if (isClass(type)) check(type, '`interceptors`');
    else problems.add(`\`interceptors\` holds ${show(type)}, which is no class.`);
  }
  for (const component of catalogue.definitions.filter(isComponent)) {
    for (const type of interceptorsOf(component)) check(type, component.name);
  }
}

/** `isExplained` tells a need that finds none or several because of a fault that has been reported already. */
export function resolveNeeds(
  definitions: Definition[],
  registry: Registry,
  problems: Problems,
  isExplained: (need: Need, found: Definition[]) => boolean,
): void {
  for (const definition of definitions) {
    for (const need of definition.needs) {
      if (need.targets.length > 0) continue;
      const found = registry.resolve(need);
      const mayBeNone = need.optional || (need.all && need.via === 'inject');
      const isUnmet = (found.length === 0 && !mayBeNone) || (found.length > 1 && !need.all);
      if (isUnmet && isExplained(need, found)) continue;
      const fault = isUnmet ? `needs ${registry.explain(need)}` : faultOfUse(definition, need, found);
      if (fault) problems.add(`${need.where} ${fault}`);
      // A component that takes all of a token which it serves itself is after the others.
      else need.targets = need.all ? found.filter((each) => each !== definition) : found;
    }
  }
}

/** Gives each component its interceptors as needs, so that what they inject starts first. */
export function attachInterceptors(catalogue: Catalogue, containerWide: Class[]): void {
  const components = catalogue.definitions.filter(isManaged) as ComponentDefinition[];
  const attach = (component: ComponentDefinition, type: Class) => {
    const targets = [catalogue.helper(type)];
    if (component.needs.some((need) => need.via === 'interceptor' && need.token === type)) return;
    component.needs.push({ where: `${component.name} (interceptor)`, via: 'interceptor', token: type, targets });
  };
  for (const component of components) for (const type of interceptorsOf(component)) attach(component, type);

  for (const type of containerWide.toReversed()) {
    // An interceptor that wrapped what it injects would call itself without end.
    const exempt = reachableFrom(catalogue.helper(type));
    for (const component of components.filter((each) => !exempt.has(each))) {
      component.interceptors = [type, ...component.interceptors];
      attach(component, type);
    }
  }
}

function interceptorsOf({ interceptors, methods, timeout, schedules }: ComponentDefinition): Class[] {
  const types = interceptors.concat(timeout?.interceptors ?? []);
  for (const method of methods.values()) types.push(...method.interceptors);
  for (const { method } of schedules) types.push(...method.interceptors);
  return types;
}

function reachableFrom(start: Definition): Set<Definition> {
  const reached = new Set([start]);
  for (const { needs } of reached) for (const target of needs.flatMap(({ targets }) => targets)) reached.add(target);
  return reached;
}

function faultOfUse(user: Definition, need: Need, found: Definition[]): string | undefined {
  const [first] = found;
  if (
    first?.kind === 'service' &&
    first.service === TimerService &&
    !(isComponent(user) && TIMER_OWNERS.includes(user.kind))
  ) {
    return 'needs a TimerService, but only singleton, stateless and message-driven components own timers.\nHave one of those create the timer.';
  }
  if (first?.kind === 'service' && first.service === ComponentContext && !isComponent(user)) {
    return 'needs a ComponentContext, which only a class can be given.\nUse useClass instead of a factory.';
  }
  if (need.lazy && isComponent(user) && !found.every(isManaged)) {
    const field = user.fields.find(({ injection }) => injection === need);
    if (!field || field.member.isPrivate) {
      return `is lazy, but ${nameOf(need.token)} has no reference that could stand in for it.\nInject it into a field that is not #private.`;
    }
  }
  return undefined;
}
