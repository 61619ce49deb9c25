import { Graph, layout } from '@dagrejs/dagre';
import { visible } from '../format.ts';
import type { Excerpt } from './excerpt.ts';

const MARGIN = 20;
const LONGEST_NAME = 28;
const LETTER_WIDTH = 8.2;

interface Point {
  x: number;
  y: number;
}

/** Dependencies stand to the left of what needs them, so the drawing reads in start order. */
export function layOut({ components, edges }: Excerpt) {
  const labels = components.map(({ name }) => shorten(visible(name)));
  const box = { width: 24 + Math.ceil(LETTER_WIDTH * Math.max(16, ...labels.map(({ length }) => length))), height: 46 };
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 10, ranksep: 48 });
  for (const { order } of components) graph.setNode(String(order), { ...box });
  for (const { from, to } of edges) graph.setEdge(String(from), String(to), {});
  layout(graph);

  const centreOf = (order: number): Point => graph.node(String(order));
  const routes = edges.map((edge) => {
    const [from, to] = [centreOf(edge.from), centreOf(edge.to)];
    const side = (Math.sign(to.x - from.x) * box.width) / 2;
    const bends: Point[] = graph.edge(String(edge.from), String(edge.to)).points.slice(1, -1);
    // Every second bend is level with a column of boxes, where the line runs straight to pass between them.
    const passes = bends
      .filter((_, index) => index % 2 === 1)
      .flatMap(({ x, y }) => [
        { x: x - side, y },
        { x: x + side, y },
      ]);
    return [{ x: from.x + side, y: from.y }, ...passes, { x: to.x - side, y: to.y }];
  });
  const boxes = components.map((component, index) => {
    const { x, y } = centreOf(component.order);
    return { component, label: labels[index]!, x: x - box.width / 2, y: y - box.height / 2 };
  });
  // The size that dagre gives leaves out lines that pass around the outermost boxes.
  const corners = boxes.map(({ x, y }) => ({ x: x + box.width, y: y + box.height }));
  return {
    bounds: boundsOf([...boxes, ...corners, ...routes.flat()]),
    box,
    boxes,
    lines: edges.map((edge, index) => ({ ...edge, path: curve(routes[index]!) })),
  };
}

function boundsOf(points: Point[]) {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  return { left, top, width: Math.max(...xs) + MARGIN - left, height: Math.max(...ys) + MARGIN - top };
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

/** Cut in the middle, since long names tend to differ at their ends. */
function shorten(name: string): string {
  const letters = [...name];
  if (letters.length <= LONGEST_NAME + 1) return name;
  return `${letters.slice(0, LONGEST_NAME / 2).join('')}…${letters.slice(-LONGEST_NAME / 2).join('')}`;
}
