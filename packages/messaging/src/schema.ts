import { hidePasswords, printable } from '@beanery/core';
import { InvalidBodyError } from './errors.ts';

/** What Beanery uses of a Standard Schema, the interface that zod, valibot and ArkType share. */
export interface BodySchema<Body = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    readonly types?: { readonly input: Body } | undefined;
  };
}

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

const SHOWN_ISSUES = 5;
const SHOWN_CHARACTERS = 200;

export function isSchema(value: unknown): value is BodySchema {
  return typeof (value as Partial<BodySchema> | null)?.['~standard']?.validate === 'function';
}

/** The schema's output, boxed so that it is never taken for a promise. There is a promise only if the schema gives one. */
export function validate(
  schema: BodySchema,
  body: unknown,
  what: string,
): { value: unknown } | Promise<{ value: unknown }> {
  const result = schema['~standard'].validate(body);
  if ('then' in result) return Promise.resolve(result).then((settled) => accept(settled, what));
  return accept(result, what);
}

function accept({ value, issues }: SchemaResult, what: string): { value: unknown } {
  if (!issues) return { value };
  const found = Array.from(issues, ({ path = [], message }) => ({
    path: Array.from(path, (step) => String(typeof step === 'object' ? step.key : step)).join('.'),
    message,
  }));
  const shown = found
    .slice(0, SHOWN_ISSUES)
    .map(({ path, message }) => hidePasswords(path ? `${path}: ${message}` : String(message)))
    .map((text) => printable(text.slice(0, SHOWN_CHARACTERS)));
  if (found.length > SHOWN_ISSUES) shown.push(`and ${found.length - SHOWN_ISSUES} more`);
  throw new InvalidBodyError(`${what} does not fit its schema: ${shown.join('; ')}.`, found);
}
