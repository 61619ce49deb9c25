import { createGraph } from '../graphs/graph.ts';
import { measured, timed } from '../measuring/timing.ts';

const containers = {
  beanery: () => import('../graphs/beanery.ts'),
  nest: () => import('../graphs/nest.ts'),
  inversify: () => import('../graphs/inversify.ts'),
};

interface Input {
  using: keyof typeof containers;
  count: number;
  warmUp: number;
  shape: 'web' | 'chain';
}

export default async function start({ using, count, warmUp, shape }: Input) {
  const { prepare } = await containers[using]();
  await prepare(createGraph(warmUp, shape))();
  const graph = createGraph(count, shape);
  const startAll = prepare(graph);
  const ms = await measured(() => timed(startAll));
  graph.check();
  return { ms };
}
