import { ignore } from '@beanery/core';
import type pg from 'pg';

export type Serialise = (value: unknown) => Buffer | string | null;

/**
 * pg's own way to turn a value into a parameter. pg runs it in the middle of writing a message, and before 8.22 a
 * value that throws there leaves the client waiting for ever. So Beanery runs it first.
 *
 * pg does not export the function, but hands it to the connection that a query is submitted to.
 */
export function serialiserOf(library: typeof pg): Serialise {
  let serialise!: Serialise;
  const known: Record<string | symbol, unknown> = {
    stream: { cork: ignore, uncork: ignore },
    bind: ({ valueMapper }: { valueMapper: Serialise }) => (serialise = valueMapper),
  };
  const connection = new Proxy(known, { get: (_, name) => known[name] ?? ignore });
  new library.Query('select $1', [null]).submit(connection as unknown as pg.Connection);
  return (value) => serialise(value);
}
