import type { Connection } from './connection.ts';

/** The two tables of a foreign key, in lower case. */
export interface Reference {
  readonly child: string;
  readonly parent: string;
}

interface Key extends Reference {
  readonly schema: string;
  readonly on_delete: string;
  readonly on_update: string;
  /** JSON: for each column of the child, its name and that of the parent's. */
  readonly columns: string;
}

/** A key that names no columns refers to the primary key. One whose parent is missing cannot cascade. */
const KEYS = `
  select tables.schema, tables.name as child, keys."table" as parent, on_delete, on_update,
    json_group_array(json_array(keys."from", parents.name)) as columns
  from pragma_table_list as tables,
    pragma_foreign_key_list(tables.name, tables.schema) as keys,
    pragma_table_xinfo(keys."table", tables.schema) as parents
  where tables.type = 'table' and coalesce(lower(parents.name) = lower(keys."to"), parents.pk = keys.seq + 1)
  group by tables.schema, tables.name, keys.id`;

/**
 * Tells a cascade from the work of the application's triggers. Temporary triggers note each row that is deleted, or
 * loses its key, when its parent is already gone. A rollback removes them.
 */
export class CascadeWatch {
  private readonly writer: Connection;
  private readonly seen = new Set<Reference>();
  private triggers: string[] | undefined;

  constructor(writer: Connection) {
    this.writer = writer;
  }

  /** The set that the next statement fills. */
  start(): ReadonlySet<Reference> {
    this.seen.clear();
    if (this.triggers) return this.seen;
    const { db } = this.writer;
    const keys = this.writer.step({ text: KEYS, values: [] }).rows as Key[];
    const references = keys.map(({ child, parent }) => ({ child: child.toLowerCase(), parent: parent.toLowerCase() }));
    db.function('beanery_cascaded', (index: number) => void this.seen.add(references[index]!));
    this.triggers = [];
    for (const [index, key] of keys.entries()) {
      for (const event of eventsOf(key)) {
        const name = `beanery_cascade_${this.triggers.length}`;
        db.exec(`create temp trigger ${name} ${event} begin select beanery_cascaded(${index}); end`);
        this.triggers.push(name);
      }
    }
    return this.seen;
  }

  /** The triggers name tables and columns, so they must not outlast a change of the schema. */
  stop(): void {
    for (const name of this.triggers ?? []) this.writer.db.exec(`drop trigger if exists temp.${name}`);
    this.triggers = undefined;
  }
}

/** ON UPDATE CASCADE is left out, since it loses nothing. */
function eventsOf({ schema, child, parent, on_delete, on_update, columns }: Key): string[] {
  const pairs = (JSON.parse(columns) as string[][]).map((pair) => pair.map(quote));
  const each = (test: (pair: string[]) => string) => pairs.map(test).join(' and ');
  const onOrphan = `on ${quote(schema)}.${quote(child)} when ${each(([from]) => `old.${from} is not null`)}
    and not exists (select 1 from ${quote(schema)}.${quote(parent)} as parent
      where ${each(([from, to]) => `parent.${to} = old.${from}`)})`;
  const update = `after update of ${pairs.map(([from]) => from).join()} ${onOrphan}`;
  const actions = [on_delete, on_update];
  const events = on_delete === 'CASCADE' ? [`after delete ${onOrphan}`] : [];
  if (actions.includes('SET DEFAULT')) events.push(update);
  else if (actions.includes('SET NULL')) events.push(`${update} and ${each(([from]) => `new.${from} is null`)}`);
  return events;
}

function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
