// The commands of package.json that set the workspace up first, so that a fresh clone needs nothing but Node.
import { build, install, pnpm, turbo, WITHOUT_BENCH } from './lib/workspace.mjs';

const [task, ...args] = process.argv.slice(2);

function start(app) {
  build();
  pnpm(['--silent', '--dir', `apps/${app}`, 'run', 'start', ...args]);
}

const tasks = {
  build,
  demo: () => start('box-office'),
  bench: () => start('bench'),
  faults: () => start('faults'),
  typecheck: () => turbo(['typecheck', '--continue']),
  test() {
    if (args.length > 0) return turbo(['test:packages', '--log-prefix=none', '--', ...args]);
    turbo(['test', '--concurrency=1', '--continue', ...WITHOUT_BENCH]);
    // Last, so that the run ends with what was skipped and why.
    turbo(['test:packages', '--log-prefix=none']);
  },
};

install({ bench: task === 'bench' || task === 'typecheck' });
tasks[task]();
