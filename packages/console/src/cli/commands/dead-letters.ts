import { show } from '@beanery/core';
import type { Command } from 'commander';
import type { Count, Operations } from '../../operations/index.ts';
import { findQueue, kindOption, type QueueFlags } from '../find-queue.ts';
import { type CommonFlags, yesOption } from '../options.ts';
import { onStore } from '../store.ts';
import { existing, type PageFlags, printPage, requireOneChoice, withPageOptions } from '../subcommands.ts';
import { confirm } from '../terminal/confirm.ts';
import { note, printJson, printOutcome } from '../terminal/output.ts';
import { printFields } from '../terminal/table.ts';
import { counted, firstLine, relative, showInstant } from '../terminal/wording.ts';

interface Flags extends CommonFlags, QueueFlags {
  queue?: string;
}

const NONE: Count = { value: 0, capped: false };

/** The subcommands of `queues` that work on dead letters. */
export function addDeadLetters(queues: Command): void {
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

async function listDead(operations: Operations, flags: Flags & PageFlags, name: string | undefined): Promise<void> {
  const queue = name === undefined ? undefined : (await findQueue(operations, name, flags)).queue;
  const page = await operations.deadLetters({ queue, limit: flags.limit, after: flags.after });
  if (flags.json) return printJson(page);
  if (page.items.length === 0) return note(`No dead letters in ${show(name ?? operations.application)}.`);
  const now = await operations.now();
  printPage(page, ['id', 'queue', 'sent', 'error'], (letter) => [
    letter.id,
    letter.queue.name,
    relative(letter.sentAt, now),
    firstLine(letter.error),
  ]);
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

async function choose(operations: Operations, flags: Flags, ids: string[]) {
  if (flags.queue !== undefined) {
    const { queue, summary } = await findQueue(operations, flags.queue, flags);
    return { choices: [{ queue }], count: summary?.deadLetters ?? NONE };
  }
  const choices = (await existing(ids, operations.deadLetter)).map((id) => ({ id }));
  return { choices, count: { value: choices.length, capped: false } };
}
