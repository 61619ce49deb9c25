import type { Log } from '@beanery/core';
import type { UserStatement } from '../driver/driver.ts';
import { type Link, MOST_DESCRIBED } from './link.ts';

type Kind = 'json' | 'json array' | 'other';

/** By id: json, jsonb and their array types. */
const BUILT_IN: [number, Kind][] = [
  [114, 'json'],
  [3802, 'json'],
  [199, 'json array'],
  [3807, 'json array'],
];
const FIRST_USER_TYPE = 16_384;
/** Follows domains to their base types, and arrays to their elements. */
const KIND_OF_TYPE = `
  with recursive chain (id, kind) as (
    select $1::oid, 'json'
    union all
    select greatest(typbasetype, typelem), case when typelem = 0 then kind else 'json array' end
    from chain join pg_catalog.pg_type on pg_type.oid = id
  )
  select kind from chain where id in (114, 3802)`;

/** Chooses between a value's text and its JSON, by the type that the server expects. */
export class JsonParameters {
  private readonly kinds = new Map(BUILT_IN);
  private readonly log: Log;

  constructor(log: Log) {
    this.log = log;
  }

  async valuesFor(statement: UserStatement, types: number[] | undefined, link: Link): Promise<unknown[]> {
    const values = [...statement.values];
    for (const [index, json] of statement.forJson ?? []) {
      const isEmpty = Array.isArray(json) && json.length === 0;
      if (types) {
        const kind = await this.kindOf(types[index] ?? 0, link);
        if (kind !== 'other') values[index] = kind === 'json' && isEmpty ? '[]' : json;
      } else if (!isEmpty) {
        // Quotes in a text column lose nothing, whereas bare digits in a JSON column would be read as a number.
        values[index] = json;
        this.log.warnOnce(
          'SQL types unknown',
          `The SQL parameter $${index + 1} stands for text and is sent in JSON's quotes, since its statement has more ` +
            `than ${MOST_DESCRIBED} values. Pass a string, or divide the values among several statements.`,
        );
      }
    }
    return values;
  }

  private async kindOf(type: number, link: Link): Promise<Kind> {
    if (type >= FIRST_USER_TYPE && !this.kinds.has(type)) {
      const [found] = (await link.step({ text: KIND_OF_TYPE, values: [type] })).rows as { kind: Kind }[];
      this.kinds.set(type, found?.kind ?? 'other');
    }
    return this.kinds.get(type) ?? 'other';
  }
}
