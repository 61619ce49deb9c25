import { Inject, Messaging, Singleton, Timeout, type Timer, TimerService } from 'beanery';
import { type Order, READY } from '../orders.js';

@Singleton
export class Barista {
  @Inject(TimerService) timers!: TimerService;
  @Inject(Messaging) messaging!: Messaging;

  async brew(order: Order, time: string) {
    await this.timers.createSingleActionTimer(time, { info: order });
  }

  @Timeout
  async brewed(timer: Timer<Order>) {
    await this.messaging.send(READY, timer.getInfo());
  }
}
