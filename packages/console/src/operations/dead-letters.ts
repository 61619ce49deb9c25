import { hidePasswords, InvalidArgumentError, printable, show } from '@beanery/core';
import { copyId, describeMessage, NoSuchMessageError } from '@beanery/messaging';
import { type Admin, isGeneratedId, type Work } from '@beanery/store';
import type { DeadLetterChoice, DeadLetterView, Operations, QueueName } from './operations.ts';
import { describePage } from './pages.ts';
import { checkQueue, isQueue, lanesWithMessages } from './queues.ts';
import { checkName, checkPage, iso, type Reach } from './shared.ts';

export function deadLetterOperations({ reader, writer }: Reach) {
  const change = async (which: DeadLetterChoice, type: 'revive' | 'remove'): Promise<number> => {
    const admin = writer();
    if ('queue' in which) return admin.changeFailed(checkQueue(which.queue), type);
    await admin.change(await findDeadLetter(admin, which.id), type, true);
    return 1;
  };

  return {
    async deadLetters(query = {}) {
      const { limit, after } = checkPage(query);
      if (after !== undefined) checkCursor(after);
      const admin = reader();
      const lanes = query.queue === undefined ? await lanesWithMessages(admin) : [checkQueue(query.queue)];
      const ids = await admin.failedIds(lanes, limit + 1, after);
      const rows = ids.map((id) => ({ id, cursor: id }));
      return describePage(admin, rows, limit, (work) => (isDeadLetter(work) ? viewOf(work) : undefined));
    },
    deadLetter: async (id) => viewOf(await findDeadLetter(reader(), id)),
    redeliver: (which) => change(which, 'revive'),
    purge: (which) => change(which, 'remove'),
  } satisfies Partial<Operations>;
}

/** The dead letter may have gone since, so only the form can be checked: a message's id, or a copy's `id@queue`. */
function checkCursor(after: string): void {
  if (isGeneratedId(after) || /.@./s.test(after)) return;
  throw new InvalidArgumentError(`after is ${show(after)}, which no page of dead letters gave as its next.`);
}

function isDeadLetter({ state, lane }: Work): boolean {
  return state === 'failed' && isQueue(lane);
}

/** Also by the message's own id, which is what the log and `getDeadLetters` give for a topic's or the broker's copy. */
async function findDeadLetter(admin: Admin, id: string): Promise<Work> {
  const [work] = await admin.works([checkName(id, "A dead letter's id")]);
  if (work && isDeadLetter(work)) return work;
  const lanes = await lanesWithMessages(admin);
  const copies = (await admin.works(lanes.map((lane) => copyId(id, lane)))).filter(isDeadLetter);
  if (copies.length === 1) return copies[0]!;
  if (copies.length > 1) {
    const ids = printable(copies.map((copy) => copy.id).join(', '));
    throw new InvalidArgumentError(`The message ${show(id)} failed in several places. Give one of these ids: ${ids}`);
  }
  throw new NoSuchMessageError(`No dead letter has the id ${show(id)}. It may have been redelivered or purged.`);
}

function viewOf(work: Work): DeadLetterView {
  return {
    id: work.id,
    queue: work.lane as QueueName,
    message: describeMessage(work),
    error: hidePasswords(String(work.error ?? '')),
    attempts: work.attempts,
    sentAt: iso(work.createdAt),
  };
}
