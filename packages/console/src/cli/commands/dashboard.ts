import type { Command } from 'commander';
import type { OperationsSource } from '../../operations/index.ts';
import { notEmpty, wholeNumber } from '../options.ts';
import { chooseStore, type StoreFlags, withStoreOptions } from '../store.ts';
import { note } from '../terminal/output.ts';
import { stopSignal } from '../terminal/signals.ts';

export interface DashboardFlags {
  host?: string;
  port?: number;
  token?: string;
  readOnly?: boolean;
}

export function addDashboard(program: Command): void {
  withDashboardOptions(withStoreOptions(program.command('dashboard')))
    .summary('serve the dashboard for a store')
    .description('Serves the dashboard for a store. For components, locks and pools too, use run --dashboard.')
    .action(async (flags: StoreFlags & DashboardFlags) => {
      const dashboard = await serve(await chooseStore(flags), flags);
      const signalled = stopSignal();
      note(`Dashboard: ${dashboard.url}`);
      await signalled;
      await dashboard.close();
    });
}

export function withDashboardOptions(command: Command): Command {
  return command
    .optionsGroup('Dashboard options:')
    .option('--host <address>', 'any but a loopback one needs a token (default: 127.0.0.1)', notEmpty)
    .option('--port <n>', '0 takes a free one (default: 4848)', wholeNumber(0, 65_535))
    .option('--token <secret>', 'what visitors must give (default: BEANERY_DASHBOARD_TOKEN)')
    .option('--read-only', 'offer no actions');
}

export async function serve(source: OperationsSource, { host, port, token, readOnly }: DashboardFlags) {
  const { serveDashboard } = await import('../../dashboard/index.ts');
  return serveDashboard({ source, host, port, readOnly, token: token ?? process.env.BEANERY_DASHBOARD_TOKEN });
}
