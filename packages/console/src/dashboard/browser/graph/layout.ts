import { Graph, layout } from '@dagrejs/dagre';
import type { Excerpt } from './excerpt.ts';

export const BOX = { width: 168, height: 46 };

interface Point {
  x: number;
  y: number;
}

/** Dependencies stand to the left of what needs them, so the drawing reads in start order. */
export function layOut({ components, edges }: Excerpt) {
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 10, ranksep: 44, marginx: 20, marginy: 20 });
  for (const { order } of components) graph.setNode(String(order), { ...BOX });
  for (const { from, to } of edges) graph.setEdge(String(from), String(to), {});
  layout(graph);

  const centreOf = (order: number): Point => graph.node(String(order));
  const { width, height } = graph.graph() as { width: number; height: number };
  return {
    width,
    height,
    boxes: components.map((component) => {
      const { x, y } = centreOf(component.order);
      return { component, x: x - BOX.width / 2, y: y - BOX.height / 2 };
    }),
    lines: edges.map((edge) => {
      const [from, to] = [centreOf(edge.from), centreOf(edge.to)];
      const side = (Math.sign(to.x - from.x) * BOX.width) / 2;
      const bends: Point[] = graph.edge(String(edge.from), String(edge.to)).points.slice(1, -1);
      // Every second bend is level with a column of boxes, where the line runs straight to pass between them.
      const passes = bends
        .filter((_, index) => index % 2 === 1)
        .flatMap(({ x, y }) => [
          { x: x - side, y },
          { x: x + side, y },
        ]);
      return { ...edge, path: curve([{ x: from.x + side, y: from.y }, ...passes, { x: to.x - side, y: to.y }]) };
    }),
  };
}

function curve(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const before = points[index - 1];
    if (!before) return `M${x} ${y}`;
    const middle = (before.x + x) / 2;
    return `C${middle} ${before.y} ${middle} ${y} ${x} ${y}`;
  });
  return steps.join('');
}
