import { run, type Script } from '../driver/script.ts';
import type { Link } from './link.ts';
import type { Server } from './server.ts';

/** A spell in which a link waits for an answer, and no byte travels. */
interface Silence {
  readonly traffic: number;
  seconds: number;
  /** How many checks in a row have found the server not working for it. */
  strikes: number;
}

interface Backend {
  pid: number;
  query: string;
  /** 1 if it may be this node's, by its name. */
  named: number;
  /** 1 if its statement has run for a while. */
  lasting: number;
}

const MOST_STRIKES = 3;
const NO_ANSWER = 'the server did not answer';

/**
 * Gives every exchange a deadline. The store's statements have a fixed one. The application's may take any time, so
 * when one is silent the server is asked, on another connection, whether it is still working on it.
 *
 * Counting ticks, not time, keeps a process that was frozen from cutting connections whose answers have arrived.
 */
export class Watchdog {
  private readonly server: Server;
  private readonly silences = new WeakMap<Link, Silence>();
  /** Seconds of silence before a check, and before a server that cannot be reached is given up. */
  private readonly patience: { usual: number; queued: number; unreachable: number };
  private checking = false;

  constructor(server: Server, lease: number) {
    const seconds = lease / 1000;
    this.server = server;
    this.patience = {
      usual: Math.min(seconds / 3, 10),
      queued: Math.min(seconds, 30),
      unreachable: Math.max(2 * seconds, 10),
    };
  }

  /** Called once a second. */
  tick(): void {
    const silent = new Map<Link, Silence>();
    for (const link of this.server.links) {
      if (!link.connection.busy) continue;
      if (--link.secondsLeft < 0) {
        this.giveUp(link);
        continue;
      }
      const { traffic, direct, inTransaction } = link.connection;
      const silence = this.silences.get(link);
      // A pooler may keep a statement waiting for a backend, unless its transaction has one.
      const patience = direct || inTransaction ? this.patience.usual : this.patience.queued;
      if (silence?.traffic !== traffic) this.silences.set(link, { traffic, seconds: 0, strikes: 0 });
      else if (++silence.seconds >= patience) silent.set(link, silence);
    }
    if (silent.size > 0 && !this.checking) void this.check(silent);
  }

  private async check(silent: Map<Link, Silence>): Promise<void> {
    const { server } = this;
    this.checking = true;
    const backends = await server.ask(listWorking(server.sessionName)).catch(() => undefined);
    this.checking = false;
    for (const [link, silence] of silent) {
      if (!link.connection.busy || link.connection.traffic !== silence.traffic) continue;
      if (!backends) {
        if (server.unreachable && silence.seconds >= this.patience.unreachable) this.giveUp(link);
      } else if (backends.some((backend) => mayServe(backend, link))) {
        silence.seconds = silence.strikes = 0;
      } else if (++silence.strikes === MOST_STRIKES) {
        this.giveUp(link);
      }
    }
  }

  private giveUp(link: Link): void {
    // Whatever silenced this connection has probably done so to the idle ones.
    this.server.renewIdle();
    link.abandon(NO_ANSWER);
  }
}

/** Behind a pooler the backend is not known, so any that could be the link's speaks for it. */
function mayServe({ pid, query, named, lasting }: Backend, { connection, text }: Link): boolean {
  if (connection.direct) return pid === connection.client.processID;
  return lasting === 1 && (named === 1 || text.startsWith(query));
}

/** The backends that are not waiting for their client, or whose state is hidden. Undefined if a standby answers. */
function* listWorking(sessionName: string): Script<Backend[] | undefined> {
  const { rows } = yield* run<Backend & { standby: number }>(
    `select pg_is_in_recovery()::integer as standby, pid, coalesce(query, '') as query,
       (application_name in ($1, current_setting('application_name')))::integer as named,
       coalesce(query_start < clock_timestamp() - interval '500 ms', true)::integer as lasting
     from (select 1) as always left join pg_stat_activity
       on datname = current_database() and usename = session_user and pid <> pg_backend_pid()
       and coalesce(state, '') not like 'idle%' and coalesce(wait_event, '') not in ('ClientRead', 'ClientWrite')`,
    sessionName,
  );
  return rows[0]!.standby === 1 ? undefined : rows.filter(({ pid }) => pid !== null);
}
