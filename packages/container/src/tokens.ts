import { checkText, InvalidArgumentError, printable, show } from '@beanery/core';

/** A class, abstract or not, whose instances are `T`. */
export type Class<T = unknown> = abstract new (...args: any[]) => T;

/** A token that carries the type of what it stands for. Made by `token()`. */
export interface TypedToken<T> {
  readonly name: string;
  /** Never set: it only carries the type. */
  readonly type?: T;
}

/** What an injection point or a lookup asks for. A string is also the name of a component. */
export type Token<T = unknown> = Class<T> | TypedToken<T> | string | symbol;

/**
 * A token for something that is no class, such as an interface or a value. Two tokens of one name are different.
 *
 * @example
 * export const MAILER = token<Mailer>('Mailer');
 */
export function token<T>(name: string): TypedToken<T> {
  return Object.freeze({ name: checkText(name, 'The name of a token', 200) });
}

/** Arrow functions have no prototype, which tells `() => Mailer` from `Mailer`. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && Object.hasOwn(value, 'prototype');
}

export function isToken(value: unknown): value is Token {
  if (typeof value === 'object') return typeof (value as TypedToken<unknown> | null)?.name === 'string';
  return isClass(value) || typeof value === 'symbol' || (typeof value === 'string' && value !== '');
}

export function checkToken(token: unknown): Token {
  if (isToken(token)) return token;
  throw new InvalidArgumentError(`${show(token)} is no token. Pass a class, a token(), a name or a symbol.`);
}

export function nameOf(token: Token): string {
  if (typeof token === 'string') return show(token);
  return printable(typeof token === 'symbol' ? token.toString() : token.name || 'an unnamed class');
}
