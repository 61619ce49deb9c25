import { didYouMean, InvalidArgumentError, show, showDuration } from '@beanery/core';
import { type Command, Option } from 'commander';
import { type Count, type Operations, QUEUE_KINDS, type QueueName, type QueueSummary } from '../../operations/index.ts';
import {
  defaultCommand,
  jsonOption,
  onStore,
  type PageFlags,
  requireOneChoice,
  withPageOptions,
  withStoreOptions,
  yesOption,
} from '../options.ts';
import { confirm } from '../terminal/confirm.ts';
import { note, printJson, printOutcome } from '../terminal/output.ts';
import { printFields, printTable } from '../terminal/table.ts';
import { counted, firstLine, quoted, relative, showCount, showInstant, showNumber } from '../terminal/wording.ts';

interface Flags {
  queue?: string;
  kind?: QueueName['kind'];
  yes?: boolean;
  json?: boolean;
}

const NONE: Count = { value: 0, capped: false };

const kindOption = () =>
  new Option('--kind <kind>', 'for a name that two kinds share, or that is not listed yet').choices(QUEUE_KINDS);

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
  withPageOptions(queues.command('dead [queue]'))
    .description('list dead letters')
    .addOption(kindOption())
    .action(onStore('read', listDead));
  queues
    .command('show <id>')
    .description('show a dead letter with its error and body')
    .action(onStore('read', showDead));
  requireOneChoice(queues.command('redeliver [id...]'), 'queue', 'all dead letters of this queue')
    .description('deliver dead letters again')
    .addOption(kindOption())
    .action(onStore('write', redeliver));
  requireOneChoice(queues.command('purge [id...]'), 'queue', 'all dead letters of this queue')
    .description('delete dead letters')
    .addOption(kindOption())
    .addOption(yesOption())
    .action(onStore('write', purge));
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

async function listDead(operations: Operations, flags: Flags & PageFlags, name: string | undefined): Promise<void> {
  const queue = name === undefined ? undefined : (await findQueue(operations, name, flags)).queue;
  const page = await operations.deadLetters({ queue, limit: flags.limit, after: flags.after });
  if (flags.json) return printJson(page);
  if (page.items.length === 0) return note(`No dead letters in ${show(name ?? operations.application)}.`);
  const now = await operations.now();
  printTable(
    ['id', 'queue', 'sent', 'error'],
    page.items.map((letter) => [letter.id, letter.queue.name, relative(letter.sentAt, now), firstLine(letter.error)]),
    { endsInText: true },
  );
  if (page.next) note(`There are more. Add: --after ${quoted(page.next)}`);
}

async function showDead(operations: Operations, flags: Flags, id: string): Promise<void> {
  const letter = await operations.deadLetter(id);
  if (flags.json) return printJson(letter);
  const { message } = letter;
  const now = await operations.now();
  printFields({
    Id: letter.id,
    From: `the ${letter.queue.kind} ${letter.queue.name}`,
    Sent: showInstant(letter.sentAt, now),
    Expires: showInstant(message.expiresAt, now),
    Attempts: letter.attempts,
    Error: letter.error,
    Group: message.group,
    'Dedupe key': message.dedupeKey,
    Correlation: message.correlationId,
    'Reply to': message.replyTo,
    Properties: Object.keys(message.properties).length > 0 ? JSON.stringify(message.properties) : undefined,
    'Content type': message.contentType,
    Undecodable: message.undecodable,
    Body: message.body,
  });
}

async function redeliver(operations: Operations, flags: Flags, ids: string[]): Promise<void> {
  let redelivered = 0;
  for (const choice of (await choose(operations, flags, ids)).choices)
    redelivered += await operations.redeliver(choice);
  printOutcome(flags, { redelivered }, `Put ${counted(redelivered, 'dead letter')} back for delivery.`);
}

async function purge(operations: Operations, flags: Flags, ids: string[]): Promise<void> {
  const { choices, count } = await choose(operations, flags, ids);
  let purged = 0;
  if (count.value > 0) {
    const what = `${counted(count, 'dead letter')} of ${flags.queue ?? operations.application}`;
    await confirm(flags, `This deletes ${what} from ${operations.store}.`);
    for (const choice of choices) purged += await operations.purge(choice);
  }
  printOutcome(flags, { purged }, `Purged ${counted(purged, 'dead letter')}.`);
}

/** A mistyped id fails the command before it has changed anything. */
async function choose(operations: Operations, flags: Flags, ids: string[]) {
  if (flags.queue !== undefined) {
    const { queue, summary } = await findQueue(operations, flags.queue, flags);
    return { choices: [{ queue }], count: summary?.deadLetters ?? NONE };
  }
  const choices = [...new Set(ids)].map((id) => ({ id }));
  for (const { id } of choices) await operations.deadLetter(id);
  return { choices, count: { value: choices.length, capped: false } };
}

async function findQueue(
  operations: Operations,
  name: string,
  { kind }: Flags,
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
