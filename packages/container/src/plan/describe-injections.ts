import { MissingKeyError } from '@beanery/config';
import {
  checkBoolean,
  checkChoice,
  checkOptions,
  checkText,
  InvalidArgumentError,
  messageOf,
  show,
  toMillis,
} from '@beanery/core';
import type { Annotation } from '../decorators/annotations.ts';
import type { ComponentOptions } from '../decorators/components.ts';
import type { InjectOptions } from '../decorators/injection.ts';
import { isClass, isToken, type Token } from '../tokens.ts';
import { findAll, inherited, labelOf, type Layer } from './class-view.ts';
import { type ComponentDefinition, type Injection, type Need, NONE } from './definitions.ts';
import { KIND_DECORATORS } from './placement.ts';
import { NAME } from './settings.ts';
import { configured, type Subject } from './subject.ts';

/** What compilers emit for interfaces, unions and primitives: nothing that could be looked up. */
const VAGUE_TYPES = new Set<unknown>([Object, Function, Array, String, Number, Boolean, Symbol, BigInt, Promise]);
const FLAGS = ['optional', 'all', 'lazy'] as const;
const INJECT_OPTIONS = ['name', ...FLAGS];
const VALUE_TYPES = ['string', 'number', 'boolean', 'duration', 'json'] as const;

export function describeFields(subject: Subject): ComponentDefinition['fields'] {
  if (!subject.view.uses('Inject') && !subject.view.uses('Value')) return NONE;
  return subject.view.members.flatMap((view) => {
    const annotation = view.annotations.find(isInjection) ?? inherited(view, 'Inject') ?? inherited(view, 'Value');
    if (!annotation || ['method', 'getter', 'parameter'].includes(annotation.place)) return [];
    const { member, layer } = view;
    const where = labelOf(subject.name, member.key);
    if (findAll(view, 'Inject').length > 0 && findAll(view, 'Value').length > 0) {
      subject.problems.add(`${where} has both @Inject and @Value. Keep one.`);
    }
    const emitted = () => Reflect.getMetadata('design:type', layer.type.prototype, member.key);
    const injection = describePoint(subject, where, String(member.key), annotation, emitted);
    return injection ? [{ member, injection }] : [];
  });
}

export function describeParameters(subject: Subject): (Injection | undefined)[] {
  // A class that says nothing of its constructor inherits its base class's.
  const layer = subject.view.layers.findLast((each) => each.type.length > 0 || declaresParameters(each));
  // A base class that knows nothing of injection, such as EventEmitter, gets what its subclass passes it.
  if (!layer || (layer !== subject.view.own && !declaresParameters(layer))) return [];
  const listed = listedTokens(layer) ?? [];
  if (!Array.isArray(listed)) {
    subject.problems.add(`${subject.name}: inject must be an array of tokens, not ${show(listed)}.`);
    return [];
  }
  const annotations = layer.annotations.filter((each) => isInjection(each) && each.place === 'parameter');
  const given = Math.max(layer.type.length, listed.length, ...annotations.map(({ index }) => index! + 1));

  return [...Array(given).keys()].map((index) => {
    const annotation = annotations.find((each) => each.index === index) ?? {
      decorator: 'Inject',
      args: index < listed.length ? [listed[index]] : [],
    };
    const where = `${subject.name}, constructor parameter ${index + 1}`;
    return describePoint(subject, where, String(index + 1), annotation, () => emittedParameters(layer)?.[index]);
  });
}

export function describeDependsOn({ view, name, problems }: Subject): readonly Need[] {
  if (!view.uses('DependsOn')) return NONE;
  const where = `${name} (@DependsOn)`;
  return view
    .all('DependsOn')
    .flatMap(({ args }) => args)
    .flatMap((given) => problems.check(where, () => readToken(given)) ?? [])
    .map((token) => ({ where, via: 'dependsOn', token, all: true, targets: [] }));
}

export function readToken(given: unknown): Token {
  let token = given;
  try {
    if (typeof given === 'function' && !isClass(given)) token = given();
  } catch (error) {
    throw new InvalidArgumentError(`the function that gives its token threw: ${messageOf(error)}`);
  }
  if (isToken(token)) return token;
  throw new InvalidArgumentError(
    token === undefined
      ? 'its token is undefined, most likely because of a circular import. Pass a function: () => TheClass.'
      : `${show(token)} is no token. Pass a class, a token(), a name or a symbol.`,
  );
}

function describePoint(
  subject: Subject,
  where: string,
  configKey: string,
  { decorator, args }: Pick<Annotation, 'decorator' | 'args'>,
  emitted: () => unknown,
): Injection | undefined {
  return subject.problems.check(where, () => {
    if (decorator === 'Value') return { value: readValue(subject, args) };
    // Asked first, or a fault in the options would make the key pass for an unknown one.
    const chosen = configured(subject, `inject.${configKey}`, NAME);
    const { name: written, optional, all, lazy } = readOptions(args[1]);
    const name = chosen ?? written;
    const tokenLeftOut = args.length === 0 || (args.length === 2 && args[0] === undefined);
    const token = tokenLeftOut ? inferToken(emitted(), name) : readToken(args[0]);
    return { where, via: 'inject' as const, token, name, optional, all, lazy, targets: [] };
  });
}

function readOptions(given: unknown): InjectOptions {
  checkOptions(given, INJECT_OPTIONS, '@Inject');
  const options = (given ?? {}) as InjectOptions;
  if (options.name !== undefined) NAME.check(options.name, 'name');
  for (const key of FLAGS) if (options[key] !== undefined) checkBoolean(options[key], key);
  return options;
}

function inferToken(emitted: unknown, name: string | undefined): Token {
  if (isClass(emitted) && !VAGUE_TYPES.has(emitted)) return emitted;
  if (name !== undefined) return name;
  throw new InvalidArgumentError(
    'there is no token, and the compiler emitted no class for it (tsx, esbuild and standard decorators never do).\n' +
      'Write @Inject(TheClass) on a field, or list the constructor arguments as in @Singleton({ inject: [TheClass] }).\n' +
      'After a circular import, write @Inject(() => TheClass).',
  );
}

function readValue({ config, problems }: Subject, args: readonly unknown[]): unknown {
  const key = checkText(args[0], 'The key of @Value', 512);
  const options = (args[1] ?? {}) as { default?: unknown; type?: string };
  checkOptions(options, ['default', 'type'], '@Value');
  const type =
    options.type === undefined ? typeOfDefault(options.default) : checkChoice(options.type, VALUE_TYPES, 'type');
  const value = config.read(key, type);
  if (value !== undefined) {
    for (const doubt of config.doubts(key, type)) problems.warn(doubt);
    return value;
  }
  if (!('default' in options)) {
    throw new MissingKeyError(`${config.missing(key)}\nIf it is optional, give @Value a default.`);
  }
  return type === 'duration' && options.default !== undefined ? toMillis(options.default, 'default') : options.default;
}

function typeOfDefault(value: unknown): (typeof VALUE_TYPES)[number] | undefined {
  const type = typeof value;
  if (type === 'string' || type === 'number' || type === 'boolean') return type;
  return type === 'object' && value !== null ? 'json' : undefined;
}

function isInjection({ decorator }: Annotation): boolean {
  return decorator === 'Inject' || decorator === 'Value';
}

function declaresParameters(layer: Layer): boolean {
  return Boolean(listedTokens(layer) ?? emittedParameters(layer)) || layer.annotations.some(isInjection);
}

function listedTokens(layer: Layer): unknown[] | undefined {
  const kind = layer.annotations.find(({ decorator }) => KIND_DECORATORS.has(decorator));
  return (kind?.args[0] as ComponentOptions | undefined)?.inject;
}

function emittedParameters({ type }: Layer): unknown[] | undefined {
  return Reflect.getOwnMetadata('design:paramtypes', type);
}
