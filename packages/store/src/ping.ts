import { messageOf, settlesWithin, showDuration } from '@beanery/core';
import { run } from './driver/script.ts';
import { StoreUnavailableError } from './errors.ts';
import type { Node } from './node.ts';

const PING_TIMEOUT = 3000;

/** Rejects with STORE_UNAVAILABLE unless the database answers promptly and takes writes. */
export async function ping(node: Node): Promise<void> {
  const answer = check(node);
  if (!(await settlesWithin(answer, PING_TIMEOUT))) {
    throw new StoreUnavailableError(`The store did not answer within ${showDuration(PING_TIMEOUT)}.`);
  }
  await answer.catch((cause: unknown) => {
    throw cause instanceof StoreUnavailableError ? cause : new StoreUnavailableError(messageOf(cause), { cause });
  });
}

async function check(node: Node): Promise<void> {
  const { membership, troubles, driver } = node;
  await node.read<unknown>(run('select 1 from beanery.format'), undefined);
  if (!node.isOpen) return;
  // On SQLite a write would wait for any transaction of the application, so it takes a reason to try one.
  if (driver.dialect === 'postgres' || troubles.current || membership.isOverdue) await membership.probe();
  if (troubles.current) throw troubles.current.error;
}
