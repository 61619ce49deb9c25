import { checkOptions, InvalidArgumentError, show } from '@beanery/core';
import { ownAnnotations } from '../decorators/annotations.ts';
import type { Provider } from '../options.ts';
import { SERVICES } from '../services/tokens.ts';
import { type Class, isClass, nameOf, type Token } from '../tokens.ts';
import {
  type ComponentDefinition,
  type Definition,
  type FactoryDefinition,
  isComponent,
  type Need,
} from './definitions.ts';
import { componentName, describeClass, extendsComponent, isComponentClass } from './describe-component.ts';
import { readToken } from './describe-injections.ts';
import { KIND_DECORATORS, KIND_GOES_FIRST } from './placement.ts';
import { NAME } from './settings.ts';
import type { Surroundings } from './subject.ts';

const USES = ['useValue', 'useClass', 'useFactory'];

/** Gathers the definitions of one deployment, each class once however often it is named. */
export class Catalogue {
  readonly definitions: Definition[] = SERVICES.map((service) => ({
    kind: 'service',
    service,
    name: service.name,
    serves: [{ token: service }],
    needs: [],
  }));
  /** Components that the configuration leaves out. */
  readonly disabled = new Set<Class>();
  /** The configuration keys of components that are not described, and so cannot be checked. */
  readonly uncheckedKeys: string[] = [];
  /** What stands in for an overridden component, under that component's name. */
  readonly standIns = new Map<string, Definition>();
  /** False once a fault has been reported that may have kept any component or provider out. */
  complete = true;
  /** The tokens and names of what a reported fault has kept out. */
  private readonly lost = new Set<unknown>();
  private readonly described = new Map<Class, ComponentDefinition>();
  private readonly overridden = new Set<unknown>();
  private readonly surroundings: Surroundings;

  constructor(surroundings: Surroundings, overrides: Provider[]) {
    this.surroundings = surroundings;
    for (const override of overrides) if (override?.name === undefined) this.overridden.add(override?.provide);
  }

  /** Every class that the deployment names, also those that it then leaves out. */
  get named(): Class[] {
    return [...this.described.keys(), ...this.disabled, ...[...this.overridden].filter(isClass)];
  }

  /** Whether a fault that has been reported may be why nothing serves the token. */
  mayHaveLost(token: Token): boolean {
    return !this.complete || this.lost.has(token);
  }

  addListed(type: unknown): void {
    if (isClass(type) && isComponentClass(type)) return void this.deploy(type);
    if (isClass(type)) {
      this.lost.add(type).add(type.name);
      this.uncheckedKeys.push(`beanery.components.${type.name}`);
    }
    this.surroundings.problems.add(
      isClass(type)
        ? `${nameOf(type)} is listed in \`components\` but is no component.\nAdd @Singleton, @Stateless or @Dependent to it.${extendsComponent(type) ? ` ${KIND_GOES_FIRST}` : ''}`
        : `\`components\` holds ${show(type)}, which is no class. If it is imported, look for a circular import.`,
    );
  }

  addScanned(types: Class[]): void {
    for (const type of types.filter(isComponentClass)) this.deploy(type);
  }

  /** A schedule on a class that is never deployed would silently never fire. */
  checkScanned(types: Class[]): void {
    for (const type of types.filter((each) => !isComponentClass(each))) {
      const schedule = ownAnnotations(type).find(({ decorator }) => decorator.startsWith('Schedule'));
      const components = [...this.described.keys(), ...types.filter(isComponentClass)];
      if (!schedule || this.lost.has(type) || components.some((each) => each.prototype instanceof type)) continue;
      this.surroundings.problems.add(
        `${nameOf(type)}.${String(schedule.key)} has a @Schedule, but its class is no component.\nAdd @Singleton or @Stateless to it.`,
      );
    }
  }

  addProvider(provider: Provider, where: string): Definition | undefined {
    try {
      return this.describeProvider(provider);
    } catch (error) {
      this.surroundings.problems.addError(where, error);
      this.lost.add(provider?.provide);
      return undefined;
    }
  }

  /** Takes the token away from whatever served it. */
  addOverride(provider: Provider, where: string): void {
    const { provide, name } = provider ?? {};
    for (const definition of this.definitions) {
      const isNamed = isComponent(definition) && definition.name === name;
      definition.serves = definition.serves.filter(
        (each) => each.token !== provide || (each.name !== name && !isNamed),
      );
    }
    const standIn = this.addProvider(provider, where);
    if (!standIn || name !== undefined || !isClass(provide) || !isComponentClass(provide)) return;
    this.standIns.set(componentName(provide), standIn);
  }

  /** The definition of an interceptor or of a provider's plain class. It serves no token. */
  helper(type: Class): ComponentDefinition {
    const known = this.described.get(type);
    if (known) return known;
    const definition = this.describe(type);
    definition.serves = [];
    return definition;
  }

  private deploy(type: Class): ComponentDefinition | undefined {
    const known = this.described.get(type);
    if (known) return known;
    const name = componentName(type);
    const enabled = this.surroundings.overlay.read(`${name}.enabled`, { type: 'boolean', check: Boolean }) ?? true;
    if (enabled && !this.overridden.has(type)) return this.describe(type);
    if (!enabled) this.disabled.add(type);
    this.uncheckedKeys.push(`beanery.components.${name}`);
    return undefined;
  }

  private describe(type: Class): ComponentDefinition {
    const { problems } = this.surroundings;
    const problemsBefore = problems.count;
    const definitions = describeClass(type, this.surroundings);
    this.definitions.push(...definitions);
    this.described.set(type, definitions[0]);
    if (problems.count > problemsBefore) this.noteLosses(type);
    return definitions[0];
  }

  /** A class with a fault may not serve all that its decorators name, as when `provides` is misspelt. */
  private noteLosses(type: Class): void {
    for (const { decorator, args } of ownAnnotations(type)) {
      const [given] = args;
      if (decorator === 'Produces') this.lost.add(given);
      if (!KIND_DECORATORS.has(decorator)) continue;
      const { inject: _needed, ...offered } = typeof given === 'object' ? Object(given) : { name: given };
      for (const token of Object.values(offered).flat()) this.lost.add(token);
    }
  }

  private describeProvider(provider: Provider): Definition | undefined {
    const extras = provider && 'useFactory' in Object(provider) ? ['inject', 'dispose'] : [];
    checkOptions(provider ?? null, ['provide', 'name', ...USES, ...extras], 'A provider');
    if (USES.filter((key) => key in provider).length !== 1) {
      throw new InvalidArgumentError(`a provider needs exactly one of ${USES.join(', ')}.`);
    }
    const token = readToken(provider.provide);
    const served = { token, name: provider.name === undefined ? undefined : NAME.check(provider.name, 'name') };
    const name = served.name ? `${nameOf(token)} named ${show(served.name)}` : nameOf(token);
    const common = { name, serves: [served] };
    if ('useValue' in provider) return this.add({ ...common, kind: 'value', value: provider.useValue, needs: [] });
    if ('useFactory' in provider) return this.add({ ...common, kind: 'factory', ...readFactory(provider, name) });

    const type = provider.useClass;
    if (!isClass(type)) throw new InvalidArgumentError(`useClass must be a class, not ${show(type)}.`);
    if (isComponentClass(type)) {
      const component = this.deploy(type);
      if (token !== type || served.name) component?.serves.push(served);
      return component;
    }
    const needs: Need[] = [{ where: name, via: 'inject', token: type, targets: [this.helper(type)] }];
    return this.add({ ...common, kind: 'factory', create: (instance) => instance, needs });
  }

  private add(definition: Definition): Definition {
    this.definitions.push(definition);
    return definition;
  }
}

function readFactory(provider: Extract<Provider, { useFactory: unknown }>, name: string) {
  const { useFactory, inject = [], dispose } = provider;
  if (typeof useFactory !== 'function' || (dispose !== undefined && typeof dispose !== 'function')) {
    throw new InvalidArgumentError('useFactory and dispose must be functions.');
  }
  if (!Array.isArray(inject)) throw new InvalidArgumentError(`inject must be an array of tokens, not ${show(inject)}.`);
  const needs = inject.map((given, index): Need => ({
    where: `The factory of ${name}, parameter ${index + 1}`,
    via: 'inject',
    token: readToken(given),
    targets: [],
  }));
  return { create: useFactory, dispose, needs } satisfies Partial<FactoryDefinition>;
}
