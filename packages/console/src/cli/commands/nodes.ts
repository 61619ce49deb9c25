import { show } from '@beanery/core';
import type { Command } from 'commander';
import type { Operations } from '../../operations/index.ts';
import { jsonOption } from '../options.ts';
import { onStore, withStoreOptions } from '../store.ts';
import { note, printJson } from '../terminal/output.ts';
import { printTable } from '../terminal/table.ts';
import { relative } from '../terminal/wording.ts';

export function addNodes(program: Command): void {
  withStoreOptions(program.command('nodes'))
    .summary('list the processes that run an application')
    .description('Lists the processes that run an application. A silent one has let its lease run out.')
    .addOption(jsonOption())
    .action(onStore('read', list));
}

async function list(operations: Operations, { json }: { json?: boolean }): Promise<void> {
  const nodes = await operations.nodes();
  if (json) return printJson(nodes);
  if (nodes.length === 0) return note(`No node of ${show(operations.application)} is running.`);
  const now = await operations.now();
  printTable(
    ['id', 'host', 'pid', 'state', 'started', 'last heard'],
    nodes.map((node) => [
      node.id,
      node.host,
      String(node.pid),
      node.live ? { text: 'live', style: 'green' } : { text: 'silent', style: 'red' },
      relative(node.startedAt, now),
      relative(node.heartbeatAt, now),
    ]),
  );
}
