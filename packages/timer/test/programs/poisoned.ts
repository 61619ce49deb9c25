import { startTimerService } from 'beanery/timer';

const timers = await startTimerService({
  owner: 'Owner',
  store: process.argv[2],
  lease: '300ms',
  retry: { attempts: 2, delay: 0 },
  logger: false,
  onTimeout: () => process.kill(process.pid, 'SIGKILL'),
});
setInterval(async () => {
  const [failed] = await timers.getFailedTimers();
  if (!failed) return;
  console.log(failed.getError());
  process.exit(0);
}, 20);
