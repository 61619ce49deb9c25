/** They name the whole schema, so that they hold for every format. */
const RIGHTS = [
  'usage on schema beanery',
  'select, insert, update, delete on all tables in schema beanery',
  'usage, select on all sequences in schema beanery',
  'execute on all functions in schema beanery',
];

/** The statements that let `role` use a store that another role has made. */
export function grantsFor(role: string): string[] {
  return RIGHTS.map((right) => `grant ${right} to ${quoteName(role)};`);
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
