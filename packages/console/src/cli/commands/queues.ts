import { show, showDuration } from '@beanery/core';
import type { Command } from 'commander';
import type { Operations } from '../../operations/index.ts';
import { findQueue, kindOption, type QueueFlags } from '../find-queue.ts';
import { type CommonFlags, jsonOption } from '../options.ts';
import { onStore, withStoreOptions } from '../store.ts';
import { defaultCommand } from '../subcommands.ts';
import { note, printJson, printOutcome } from '../terminal/output.ts';
import { printTable } from '../terminal/table.ts';
import { showCount, showNumber } from '../terminal/wording.ts';
import { addDeadLetters } from './dead-letters.ts';

type Flags = CommonFlags & QueueFlags;

export function addQueues(program: Command): void {
  const queues = withStoreOptions(program.command('queues'))
    .summary('show and pause queues; redeliver and purge dead letters')
    .description('Shows and changes queues, subscriptions (named topic/subscription) and their dead letters.')
    .addOption(jsonOption());

  defaultCommand(queues, 'list')
    .description('show depth, age and dead letters (the default)')
    .action(onStore('read', list));
  queues
    .command('pause <queue>')
    .description('stop delivery on all nodes; sending goes on')
    .addOption(kindOption())
    .action(onStore('write', (operations, flags: Flags, name: string) => setPaused(operations, flags, name, true)));
  queues
    .command('resume <queue>')
    .description('deliver again')
    .addOption(kindOption())
    .action(onStore('write', (operations, flags: Flags, name: string) => setPaused(operations, flags, name, false)));
  addDeadLetters(queues);
}

async function list(operations: Operations, flags: Flags): Promise<void> {
  const queues = await operations.queues();
  if (flags.json) return printJson(queues);
  if (queues.length === 0)
    return note(`No queue of ${show(operations.application)} holds messages or was used in the last hour.`);
  printTable(
    ['name', 'kind', 'state', 'depth', 'oldest', 'delayed', 'running', 'dead', 'done in 1 h'],
    queues.map((queue) => [
      queue.name,
      queue.kind,
      queue.paused ? { text: 'paused', style: 'yellow' } : 'open',
      showCount(queue.depth),
      queue.oldestMillis === undefined ? '-' : showDuration(queue.oldestMillis),
      showCount(queue.delayed),
      showCount(queue.running),
      { text: showCount(queue.deadLetters), style: queue.deadLetters.value > 0 ? 'red' : undefined },
      showNumber(queue.throughput.reduce((sum, { done }) => sum + done, 0)),
    ]),
  );
}

async function setPaused(operations: Operations, flags: Flags, name: string, paused: boolean): Promise<void> {
  const { queue } = await findQueue(operations, name, flags);
  await (paused ? operations.pauseQueue(queue) : operations.resumeQueue(queue));
  printOutcome(flags, { ...queue, paused }, `${paused ? 'Paused' : 'Resumed'} the ${queue.kind} ${name}.`);
}
