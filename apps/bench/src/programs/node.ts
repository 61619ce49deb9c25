import { on } from 'node:events';
import { open } from '../queues/beanery.ts';

/** One of the processes of the `nodes` program. It answers every order, and `stop` with the jobs that it handled. */
export default async function node({ url }: { url: string }) {
  const queue = await open({ url });
  const handled: number[] = [];
  const orders = on(process, 'message');
  let stop: (() => Promise<unknown>) | undefined;
  process.send!([]);
  for await (const [order] of orders) {
    if (order === 'close') break;
    if (order === 'start') stop = await queue.consume((n) => handled.push(n));
    else await stop?.();
    process.send!(order === 'stop' ? handled.splice(0) : []);
  }
  await queue.close();
  process.send!([]);
  return {};
}
