import { Inject, Stateless, Timeout, type Timer, TimerService, token } from 'beanery';

export const OnRing = token<(setAt: Date) => void>('OnRing');

@Stateless
export class TimerSession {
  @Inject(TimerService) timers!: TimerService;
  @Inject(OnRing) onRing!: (setAt: Date) => void;

  async set(): Promise<Timer> {
    return this.timers.createSingleActionTimer('30 seconds', { key: 'alarm', info: new Date() });
  }

  async pending(): Promise<Timer | undefined> {
    return this.timers.findTimer('alarm');
  }

  @Timeout
  ring(timer: Timer<Date>) {
    this.onRing(timer.getInfo());
  }
}
