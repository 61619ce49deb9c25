import { Container, deploymentOf, outline } from '@beanery/container';
import { messageOf, printable, showDuration, toMillis } from '@beanery/core';
import { DEFAULT_STORE_URL, redactUrl } from '@beanery/store';
import { type Command, InvalidArgumentError as BadOption } from 'commander';
import type { Installation } from '../installation.ts';
import { loadProject, type ProjectFlags, withProjectOptions } from '../project/load.ts';
import { note } from '../terminal/output.ts';
import { stopSignal } from '../terminal/signals.ts';
import { counted } from '../terminal/wording.ts';
import { type DashboardFlags, serve, withDashboardOptions } from './dashboard.ts';

interface RunFlags extends ProjectFlags, DashboardFlags {
  drain?: number;
  dashboard?: boolean;
}

const DEFAULT_DRAIN = 30_000;

export function addRun(program: Command, installation: Installation): void {
  const command = withProjectOptions(program.command('run'))
    .summary('start an application')
    .description('Deploys the components and runs until SIGINT or SIGTERM. Then it lets work in flight end.')
    .option('--drain <duration>', 'how long work in flight may take at a stop (default: 30s)', readDrain)
    .option('--dashboard', 'serve the dashboard too');
  withDashboardOptions(command).action(async (paths: string[], flags: RunFlags) => {
    if (!flags.dashboard && [flags.host, flags.port, flags.token, flags.readOnly].some((flag) => flag !== undefined)) {
      command.error('error: --host, --port, --token and --read-only are for the dashboard. Add --dashboard.');
    }
    await run(paths, flags, installation);
  });
}

async function run(paths: string[], flags: RunFlags, installation: Installation): Promise<void> {
  const { options, passedOver, plan } = await loadProject(paths, flags, installation);
  const { drain = DEFAULT_DRAIN } = flags;
  const container = new Container(options);
  // First, so that a port that is taken fails the command before any timer has fired.
  const dashboard = flags.dashboard ? await serve({ container }, flags) : undefined;
  let signalled = false;
  const stopped = stopSignal().then(() => {
    signalled = true;
    note(`Stopping. Work in flight has ${showDuration(drain)} to end; signal again not to wait.`);
    return container.stop({ timeout: drain });
  });
  try {
    await deploymentOf(container).start(passedOver);
    const { application, components } = outline(plan);
    const store = redactUrl(plan.settings.store ?? DEFAULT_STORE_URL);
    note(`Started ${printable(application)}: ${counted(components.length, 'component')}, store ${store}`);
    if (dashboard) note(`Dashboard: ${dashboard.url}`);
  } catch (error) {
    if (!signalled) throw error;
  }
  await stopped;
  await dashboard?.close();
  note('Stopped.');
}

function readDrain(text: string): number {
  try {
    return toMillis(text, 'It');
  } catch (error) {
    throw new BadOption(messageOf(error));
  }
}
