import { didYouMean, InvalidArgumentError, show } from '@beanery/core';
import { Option } from 'commander';
import { type Operations, QUEUE_KINDS, type QueueName, type QueueSummary } from '../operations/index.ts';

export interface QueueFlags {
  kind?: QueueName['kind'];
}

export const kindOption = () =>
  new Option('--kind <kind>', 'for a name that two kinds share, or that is not listed yet').choices(QUEUE_KINDS);

/** What a name on the command line stands for. */
export async function findQueue(
  operations: Operations,
  name: string,
  { kind }: QueueFlags,
): Promise<{ queue: QueueName; summary?: QueueSummary }> {
  const all = await operations.queues();
  const [summary, other] = all.filter((each) => each.name === name && each.kind === (kind ?? each.kind));
  if (other) {
    throw new InvalidArgumentError(
      `${show(name)} has two meanings. Add --kind ${summary!.kind} or --kind ${other.kind}.`,
    );
  }
  const known = kind ?? summary?.kind;
  if (known) return { queue: { kind: known, name }, summary };
  const hint = didYouMean(
    name,
    all.map((each) => each.name),
  );
  throw new InvalidArgumentError(
    `The store knows no queue or subscription ${show(name)}.${hint} For a queue that is empty and idle, add --kind queue.`,
  );
}
