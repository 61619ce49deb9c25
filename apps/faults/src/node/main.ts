// One process of a node: it serves every workload, and sends for each until the round is calm.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container } from 'beanery';
import { LEASE } from '../settings.ts';
import { WORKLOADS } from '../workloads/index.ts';
import type { Workload } from '../workloads/workload.ts';
import { Actor, PLANNED_FAILURE } from './actor.ts';
import { notify } from './notify.ts';
import type { NodeSettings, Order } from './protocol.ts';

/** Attempts never run out, so a dead letter can only come of crashes. */
const RETRY = { attempts: 1000, delay: 30, factor: 2, maxDelay: LEASE / 4 };
const LONGEST_LOG_LINE = 400;

const settings = JSON.parse(process.argv[2]!) as NodeSettings;
const actor = new Actor(settings);
let calm = false;

function log(text: string): void {
  if (!text.includes(PLANNED_FAILURE)) actor.record({ type: 'log', text: text.slice(0, LONGEST_LOG_LINE) });
}

/** Tries again after a failed start, as a platform would, since the database may be away. */
async function start(): Promise<void> {
  for (;;) {
    actor.container = new Container({
      components: WORKLOADS.flatMap((workload) => workload.components(actor)),
      store: settings.store,
      lease: LEASE,
      defaults: { messageRetry: RETRY, timerRetry: RETRY },
      logger: { debug() {}, info() {}, warn: log, error: log },
    });
    try {
      await actor.container.start();
      return;
    } catch (error) {
      log(`The start failed: ${(error as Error).message}`);
      await sleep(250);
    }
  }
}

/** Ends with a send that began after the calm and committed, which shows that this node has recovered. */
async function produce(workload: Workload): Promise<void> {
  for (;;) {
    await sleep(actor.dice.between(0, 2 * workload.pause));
    const isLast = calm;
    if ((await workload.send(actor)) && isLast) return;
  }
}

async function provoke(name: string): Promise<void> {
  const workload = WORKLOADS.find((candidate) => candidate.name === name)!;
  await started;
  for (let done = false; !done; done ||= calm) {
    done = await workload.provoke!(actor);
    if (!done) await sleep(100);
  }
}

function obey(order: Order): void {
  if (order.type === 'trap') actor.traps.arm(order.trap);
  else if (order.type === 'provoke') provocations.push(provoke(order.workload));
  else calm = true;
}

notify('loaded');
const provocations: Promise<void>[] = [];
const started = start();
createInterface({ input: process.stdin }).on('line', (line) => obey(JSON.parse(line) as Order));
await started;
notify('ready');
await Promise.all(WORKLOADS.map(produce));
await Promise.all(provocations);
notify('finished');
