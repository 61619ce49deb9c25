import { type Definition, isComponent, type Need } from './definitions.ts';
import type { Problems } from './problems.ts';

interface Edge {
  need: Need;
  target: Definition;
}

interface Visit {
  definition: Definition;
  edges: Edge[];
  next: number;
}

/** Each definition after all that it needs. Where that leaves a choice, @Startup components come first. */
export function startOrder(definitions: Definition[], problems: Problems): Definition[] {
  const early = definitions.filter((definition) => isComponent(definition) && definition.startup);
  return dependenciesFirst([...early, ...definitions], { onCycle: (cycle) => problems.add(describeCycle(cycle)) });
}

/** Depth first, on a stack of its own, since a chain of dependencies may be deeper than the call stack. */
export function dependenciesFirst(
  roots: Definition[],
  { skip, onCycle }: { skip?: (edge: Edge) => boolean; onCycle?: (cycle: Visit[]) => void },
): Definition[] {
  const order = new Set<Definition>();
  const path: Visit[] = [];
  const depthOf = new Map<Definition, number>();
  const enter = (definition: Definition) => {
    depthOf.set(definition, path.length);
    path.push({ definition, edges: edgesOf(definition), next: 0 });
  };

  for (const root of roots) {
    if (!order.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const edge = visit.edges[visit.next++];
      if (!edge) {
        order.add(path.pop()!.definition);
        depthOf.delete(visit.definition);
      } else if (depthOf.has(edge.target)) onCycle?.(path.slice(depthOf.get(edge.target)));
      else if (!order.has(edge.target) && !skip?.(edge)) enter(edge.target);
    }
  }
  return [...order];
}

function edgesOf({ needs }: Definition): Edge[] {
  const edges: Edge[] = [];
  for (const need of needs) if (!need.lazy) for (const target of need.targets) edges.push({ need, target });
  return edges;
}

function describeCycle(cycle: Visit[]): string {
  const names = [...cycle, cycle[0]!].map(({ definition }) => definition.name);
  const points = cycle.map(({ edges, next }) => edges[next - 1]!.need.where);
  return (
    `These depend on one another in a cycle: ${names.join(' -> ')}, through ${points.join(', ')}.\n` +
    'Remove one of these dependencies, or give one @Inject the option { lazy: true }.'
  );
}
