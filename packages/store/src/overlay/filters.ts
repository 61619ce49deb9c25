import type { Work, WorkFilter, WorkState } from '../work.ts';

/** What a filter looks at, apart from the state. */
export type Labels = Pick<Work, 'id' | 'lane' | 'key' | 'entity'>;

export function matches(work: Labels, workState: WorkState, filter: WorkFilter): boolean {
  const { kind, name, id, key, entity, state } = filter;
  return (
    (kind === undefined || kind === work.lane.kind) &&
    (name === undefined || name === work.lane.name) &&
    (id === undefined || id === work.id) &&
    (key === undefined || key === work.key) &&
    (entity === undefined || entity === work.entity) &&
    (state === undefined || (state === 'live' ? workState !== 'failed' : state === workState))
  );
}

/** Whether all that matches `inner` matches `outer`. */
export function covers(outer: WorkFilter, inner: WorkFilter): boolean {
  const fields = ['kind', 'name', 'id', 'key', 'entity', 'state'] as const;
  return fields.every((field) => outer[field] === undefined || outer[field] === inner[field]);
}

export function filterOf({ id, lane, key, entity }: Labels): WorkFilter {
  return { kind: lane.kind, name: lane.name, id, key, entity };
}

/**
 * The names under which work and filters are indexed, the narrowest first. Work that matches a filter has that
 * filter's first name among its own. No id, name, key or entity holds a NUL.
 */
export function indexNames({ kind, name, id, key, entity }: WorkFilter): string[] {
  const names: string[] = [];
  if (id !== undefined) names.push(id);
  if (name !== undefined) {
    const lane = `${kind}\0${name}`;
    if (key !== undefined) names.push(`${lane}\0key\0${key}`);
    if (entity !== undefined) names.push(`${lane}\0entity\0${entity}`);
    names.push(lane);
  }
  names.push('');
  return names;
}
