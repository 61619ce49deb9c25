import type { Change, Store } from '@beanery/store';

const KIND = 'schedules';

/** What one live node tells the others of the persistent schedules in its code. */
export interface Declaration {
  readonly node: string;
  readonly lanes: string[];
  /** For each lane, where its schedule stands in the code. Older releases leave it out, and use the lane's number. */
  readonly positions?: number[];
  /** The ids of the timers, by lane, that only unfinished starts have asked for. Absent once the node has started. */
  readonly provisional?: Record<string, string>;
}

export async function readDeclarations(store: Store): Promise<Declaration[]> {
  const entries = await store.entries(KIND);
  return entries.map(({ name, value }) => ({ lanes: [], ...value, node: name }));
}

export function putDeclaration({ node, ...value }: Declaration): Change {
  return { type: 'put', entry: { kind: KIND, name: node, value, until: 'node' } };
}

export function deleteDeclaration(node: string): Change {
  return { type: 'delete', kind: KIND, name: node };
}
