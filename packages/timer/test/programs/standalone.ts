import { startTimerService } from 'beanery/timer';

const timers = await startTimerService({
  owner: 'greeter',
  store: 'sqlite::memory:',
  onTimeout(timer) {
    console.log(timer.getInfo());
    void timers.stop();
  },
});
await timers.createTimer('30 days', 'never');
await timers.createTimer(100, 'hello');
