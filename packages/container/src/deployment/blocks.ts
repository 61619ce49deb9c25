import { InvalidArgumentError, show } from '@beanery/core';
import { currentFrame, type TransactionAttributeType } from '@beanery/transaction';
import { Call, NO_HOST } from '../call/call.ts';
import { Method } from '../call/method.ts';
import { inOwnRequest } from '../call/request.ts';
import type { Runtime } from './runtime.ts';

/** Joins an open transaction. One that has rolled back is left behind. */
export function runInTransaction(runtime: Runtime, work: unknown): unknown {
  const attribute = runtime.transactions.current()?.status === 'active' ? 'REQUIRED' : 'REQUIRES_NEW';
  return blockOf(runtime, 'container.transaction()', attribute, work).run();
}

export function runInRequest(runtime: Runtime, work: unknown): unknown {
  return inOwnRequest((call) => call.run())(blockOf(runtime, 'container.runInRequest()', 'SUPPORTS', work));
}

/** A user's function as a call: it waits at the gate, and a stop waits for it. */
function blockOf(runtime: Runtime, label: string, transaction: TransactionAttributeType, work: unknown): Call {
  if (typeof work !== 'function') throw new InvalidArgumentError(`${label} takes a function, not ${show(work)}.`);
  const definition = { label, transaction, async: true, lock: 'NONE', accessTimeout: Infinity } as const;
  return new Call(NO_HOST, new Method(runtime, definition, () => work(), 'block'), [], currentFrame());
}
