import { didYouMean, nearest, show, TWO_COPIES } from '@beanery/core';
import { Container as Bindings, type ServiceIdentifier } from 'inversify';
import { localToken, SERVICES } from '../services/tokens.ts';
import { isClass, nameOf, type Token } from '../tokens.ts';
import type { Catalogue } from './catalogue.ts';
import { type Definition, isComponent } from './definitions.ts';
import { isComponentClass } from './describe-component.ts';

export interface Query {
  readonly token: Token;
  readonly name?: string;
  readonly all?: boolean;
}

interface Candidate {
  definition: Definition;
  name: string | undefined;
}

/**
 * Resolves tokens to definitions, through inversify. What it binds are the definitions and not their instances,
 * so that the whole graph is known, and can be checked and ordered, before anything is constructed.
 */
export class Registry {
  private readonly bindings = new Bindings();
  private readonly identifiers = new Map<object, symbol>();
  /** inversify's answers. Most tokens are asked for many times. */
  private readonly answers = new Map<Token, Candidate[]>();
  private readonly byName = new Map<string, Definition>();
  private readonly catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue;
    for (const definition of catalogue.definitions) {
      if (isComponent(definition) && definition.serves.length > 0) this.byName.set(definition.name, definition);
      for (const { token, name } of definition.serves) {
        this.bindings.bind<Candidate>(this.identifierOf(token)).toConstantValue({ definition, name });
      }
    }
    for (const [name, standIn] of catalogue.standIns) this.byName.set(name, standIn);
  }

  resolve({ token, name, all }: Query): Definition[] {
    const candidates = this.candidates(localToken(token)).filter((candidate) =>
      name === undefined ? all || candidate.name === undefined : (candidate.name ?? candidate.definition.name) === name,
    );
    const definitions = candidates.map(({ definition }) => definition);
    return definitions.length > 1 ? [...new Set(definitions)] : definitions;
  }

  /** Why `resolve` gave none, or several, and what to do about it. It completes "X needs ". */
  explain(query: Query): string {
    const found = this.resolve(query);
    const wanted = nameOf(query.token) + (query.name === undefined ? '' : ` named ${show(query.name)}`);
    if (found.length === 0) return `${wanted}, which nothing provides.\n${this.remedyForMissing(query)}`;
    const names = found.map((definition) =>
      isComponent(definition) ? definition.name : `the provider ${definition.name}`,
    );
    return `${wanted}, which is ambiguous: ${names.join(' and ')} provide it.\nChoose one with { name }, or take them all.`;
  }

  private remedyForMissing({ token, name = '' }: Query): string {
    const names = this.candidates(token).map((candidate) => candidate.name ?? candidate.definition.name);
    if (names.length > 0)
      return `It is provided as ${names.map(show).join(' and ')}; ask for it by { name }.${didYouMean(name, names)}`;
    if (typeof token === 'string') {
      const close = nearest(token, this.byName.keys());
      return close ? `Did you mean ${show(close)}?` : 'Deploy a component of that name, or list it under `providers`.';
    }
    if (!isClass(token)) return "Name it in a component's `provides`, or list it under `providers`.";
    if (this.catalogue.disabled.has(token))
      return 'The configuration leaves it out. Enable it, or inject it as optional.';
    if (isComponentClass(token) && !this.catalogue.named.includes(token))
      return `List ${nameOf(token)} in \`components\`, or export it from a file that is scanned.`;
    const heir = this.catalogue.definitions.find((each) => isComponent(each) && each.type.prototype instanceof token);
    if (heir) return `${heir.name} extends it: add { provides: ${nameOf(token)} } to the decorator of ${heir.name}.`;
    // The services of an earlier release cannot be told from a user's class of the same name.
    const copy = SERVICES.some((service) => service.name === token.name)
      ? `\nIf it is Beanery's own: ${TWO_COPIES}`
      : '';
    return `Add @Singleton or @Stateless to ${nameOf(token)} and scan or list it, or list it under \`providers\`.${copy}`;
  }

  private candidates(token: Token): Candidate[] {
    const bound = this.answers.get(token) ?? this.bindings.getAll<Candidate>(this.identifierOf(token));
    if (bound.length > 0) this.answers.set(token, bound);
    const named = bound.length === 0 && typeof token === 'string' ? this.byName.get(token) : undefined;
    return named ? [{ definition: named, name: undefined }] : bound;
  }

  /** inversify takes classes, strings and symbols, but not objects. */
  private identifierOf(token: Token): ServiceIdentifier<Candidate> {
    if (typeof token !== 'object') return token as ServiceIdentifier<Candidate>;
    if (!this.identifiers.has(token)) this.identifiers.set(token, Symbol(token.name));
    return this.identifiers.get(token)!;
  }
}
