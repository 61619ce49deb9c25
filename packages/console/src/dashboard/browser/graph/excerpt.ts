import type { OutlineEntry } from '@beanery/container';

/** Beyond these a drawing cannot be read, and laying it out would hold up the page. */
const MOST_NODES = 60;
const MOST_EDGES = 120;
const MOST_NEIGHBOURS = 30;

export interface Edge {
  /** The dependency, by its place in the start order. */
  from: number;
  to: number;
  lazy: boolean;
}

/** The part of the graph that is drawn. */
export interface Excerpt {
  components: OutlineEntry[];
  edges: Edge[];
  /** Whether it leaves out nothing. */
  whole: boolean;
}

/** The whole graph, or undefined if it is too large to draw. */
export function wholeGraph(components: OutlineEntry[]): Excerpt | undefined {
  if (components.length > MOST_NODES) return undefined;
  const edges = components.flatMap(edgesInto);
  return edges.length > MOST_EDGES ? undefined : { components, edges, whole: true };
}

/** What a component needs and what needs it, nearest first, as far as there is room. */
export function around(centre: OutlineEntry, components: OutlineEntry[]): Excerpt {
  const all = components.flatMap(edgesInto);
  const shown = new Set([centre.order]);
  const edges: Edge[] = [];
  let [needed, needing] = [new Set(shown), new Set(shown)];

  const take = (candidates: Edge[], end: 'from' | 'to', room: number) => {
    const added = new Set<number>();
    for (const edge of candidates) {
      const isNew = !shown.has(edge[end]);
      if (edges.length >= MOST_EDGES || (isNew && added.size >= room) || edges.includes(edge)) continue;
      edges.push(edge);
      shown.add(edge[end]);
      if (isNew) added.add(edge[end]);
    }
    return added;
  };

  for (let distance = 0; distance < 2; distance++) {
    const inwards = all.filter(({ to }) => needed.has(to));
    const outwards = all.filter(({ from }) => needing.has(from));
    const room = () => MOST_NEIGHBOURS + 1 - shown.size;
    needed = take(inwards, 'from', room() - Math.min(outwards.length, Math.floor(room() / 2)));
    needing = take(outwards, 'to', room());
  }
  return { components: components.filter(({ order }) => shown.has(order)), edges, whole: false };
}

/** One edge for each dependency, however many fields it is injected into. */
function edgesInto({ order, dependencies }: OutlineEntry): Edge[] {
  const lazy = new Map<number, boolean>();
  for (const each of dependencies) lazy.set(each.order, each.lazy && lazy.get(each.order) !== false);
  lazy.delete(order);
  return [...lazy].map(([from, isLazy]) => ({ from, to: order, lazy: isLazy }));
}
