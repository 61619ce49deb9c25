import { InvalidArgumentError } from '@beanery/core';
import type { Dialect } from '../driver/driver.ts';
import { SQLITE_LITERALS } from './words.ts';

const VALUE = '\0';

interface Template {
  readonly text: string;
  /** The first value that stands in quotes as SQLite reads them, or -1. */
  readonly quoted: number;
  /** The values that are all that an `in (…)` holds. */
  readonly lists: number[];
}

const templates = new WeakMap<TemplateStringsArray, Template>();

/** The SQL of a tagged template. Refuses the two slips that would run, and quietly match nothing. */
export function textOf(parts: TemplateStringsArray, values: unknown[], dialect: Dialect): string {
  let template = templates.get(parts);
  if (!template) templates.set(parts, (template = read(parts)));
  // PostgreSQL has more ways to quote, and itself refuses a parameter that goes unused.
  if (template.quoted >= 0 && dialect === 'sqlite') {
    throw new InvalidArgumentError(
      `The SQL parameter $${template.quoted + 1} stands in quotes, where it would be mere text. Leave them out.`,
    );
  }
  for (const index of template.lists) {
    if (!Array.isArray(values[index])) continue;
    const remedy = dialect === 'sqlite' ? 'in (select value from json_each(${list}))' : '= any(${list})';
    throw new InvalidArgumentError(`The SQL parameter $${index + 1} is an array, which is one value. Write: ${remedy}`);
  }
  return template.text;
}

function read(parts: TemplateStringsArray): Template {
  const marked = parts.join(VALUE);
  const literal = [...marked.matchAll(SQLITE_LITERALS)].find(([text]) => /^['"]/.test(text) && text.includes(VALUE));
  const isList = (index: number) => /\bin\s*\($/i.test(parts[index]!.trimEnd()) && /^\s*\)/.test(parts[index + 1]!);
  return {
    text: parts.reduce((sql, part, index) => `${sql}$${index}${part}`),
    quoted: literal ? marked.slice(0, literal.index).split(VALUE).length - 1 : -1,
    lists: [...Array(parts.length - 1).keys()].filter(isList),
  };
}
