import type { DeadLetterChoice, Operations, QueueName } from '../operations/index.ts';

/** A request's query. The operations check what is in it. */
export type Query = Partial<Record<string, string>>;

export function queueIn({ kind, name }: Query): QueueName {
  return { kind, name } as QueueName;
}

function deadLettersIn(query: Query): DeadLetterChoice {
  return query.id === undefined ? { queue: queueIn(query) } : { id: query.id };
}

/** What `POST ?action=NAME` does. Those on dead letters give the number that they took. */
export const ACTIONS = {
  runTimer: (operations, { id }) => operations.runTimer(id!),
  pauseTimer: (operations, { id }) => operations.pauseTimer(id!),
  resumeTimer: (operations, { id }) => operations.resumeTimer(id!),
  retryTimer: (operations, { id }) => operations.retryTimer(id!),
  cancelTimer: (operations, { id }) => operations.cancelTimer(id!),
  pauseQueue: (operations, query) => operations.pauseQueue(queueIn(query)),
  resumeQueue: (operations, query) => operations.resumeQueue(queueIn(query)),
  redeliver: (operations, query) => operations.redeliver(deadLettersIn(query)),
  purge: (operations, query) => operations.purge(deadLettersIn(query)),
} satisfies Record<string, (operations: Operations, query: Query) => Promise<number | void>>;

export type ActionName = keyof typeof ACTIONS;
