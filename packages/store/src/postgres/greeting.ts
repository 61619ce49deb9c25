import type { Statement } from '../driver/script.ts';

/** What a new connection learns about its other end. */
export interface Greeting {
  readonly pid: number;
  readonly role: string;
  readonly isolation: string;
  readonly read_only: 'on' | 'off';
  readonly encoding: string;
  readonly server_run: string;
}

/**
 * Names one run of one server. After a crash or a failover, a transaction's id may be given out again.
 * A backend's crash leaves the start time alone, but resets the statistics.
 */
export const SERVER_RUN = `concat(extract(epoch from pg_postmaster_start_time()), '/',
  extract(epoch from pg_stat_get_bgwriter_stat_reset_time()))`;

export const GREETING: Statement = {
  text: `select pg_backend_pid() as pid, current_user as role, ${SERVER_RUN} as server_run,
    current_setting('default_transaction_isolation') as isolation,
    current_setting('transaction_read_only') as read_only, current_setting('server_encoding') as encoding`,
  values: [],
};
