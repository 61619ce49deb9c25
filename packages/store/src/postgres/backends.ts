import { setTimeout as sleep } from 'node:timers/promises';
import { ignore } from '@beanery/core';
import { run, type Script } from '../driver/script.ts';
import { SERVER_RUN } from './greeting.ts';
import type { Server } from './server.ts';

/** What finds a transaction on the server once its connection is gone. */
export interface Trace {
  readonly serverRun: string | undefined;
  /** Unknown behind a pooler. */
  readonly pid: number | undefined;
  /** Unknown until the transaction has written, and the answer to that has come. */
  readonly transactionId: string | undefined;
}

export type Outcome = 'committed' | 'aborted' | 'unknown';

const BETWEEN_ASKS = [10, 40, 150, 300, 500, 1000, 1000, 2000];
const LONGEST_SEARCH = 5000;
const MOST_FAILURES = 3;
/** `backend_xid` holds the low 32 bits of an id. */
const HAS_TRANSACTION = 'backend_xid::text = ($2::bigint % 4294967296)::text';

/** Ends a node's open transactions. */
export function* endTransactionsOf(sessionName: string): Script {
  yield* run(
    `select pg_terminate_backend(pid) from pg_stat_activity
     where application_name = $1 and xact_start is not null and pid <> pg_backend_pid()`,
    sessionName,
  );
}

/** The server may not know that a connection is gone, and would keep its transaction's locks. */
export function* endTransaction({ serverRun, transactionId, pid }: Trace, sessionName: string): Script {
  yield* run(
    `select pg_terminate_backend(pid) from pg_stat_activity
     where ${SERVER_RUN} = $1 and (${HAS_TRANSACTION} or pid = $3 and application_name = $4) and pid <> pg_backend_pid()`,
    serverRun,
    transactionId,
    pid,
    sessionName,
  );
}

/** Asks the server how a transaction ended whose COMMIT got no answer. Gives up after about five seconds. */
export async function findOutcome(server: Server, trace: Trace): Promise<Outcome> {
  const deadline = performance.now() + LONGEST_SEARCH;
  let failures = 0;
  for (const wait of BETWEEN_ASKS) {
    const status = await server.ask(statusOf(trace)).catch(() => void failures++);
    if (status !== undefined && status !== 'in progress') return status;
    if (failures === MOST_FAILURES || server.closed || performance.now() > deadline) break;
    if (status) await server.ask(endIfWaitingForClient(trace)).catch(ignore);
    await sleep(wait);
  }
  return 'unknown';
}

function* statusOf({ serverRun, transactionId }: Trace): Script<Outcome | 'in progress'> {
  const { rows } = yield* run<{ status: 'committed' | 'aborted' | 'in progress' | null; standbys: string }>(
    `select case when ${SERVER_RUN} = $1 then txid_status($2) end as status,
       current_setting('synchronous_standby_names') as standbys`,
    serverRun,
    transactionId,
  );
  const { status, standbys } = rows[0]!;
  // There a commit also promises a copy on a standby, of which its status says nothing.
  if (status === 'committed' && standbys !== '') return 'unknown';
  return status ?? 'unknown';
}

/** The COMMIT has not arrived. Once its backend is gone, it never can. */
function* endIfWaitingForClient({ serverRun, transactionId }: Trace): Script {
  yield* run(
    `select pg_terminate_backend(pid) from pg_stat_activity
     where ${SERVER_RUN} = $1 and ${HAS_TRANSACTION} and wait_event = 'ClientRead'`,
    serverRun,
    transactionId,
  );
}
