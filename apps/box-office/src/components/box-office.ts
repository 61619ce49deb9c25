import {
  ApplicationException,
  Inject,
  Lock,
  Messaging,
  Schedule,
  Singleton,
  Timeout,
  type Timer,
  TimerService,
} from 'beanery';
import { HOLD_TIME, SHOW, type Show } from '../show.ts';
import { Timeline } from '../timeline.ts';
import { Seats } from './seats.ts';
import { TICKET_ORDERS } from './ticket-desk.ts';

@ApplicationException
export class SeatUnavailable extends Error {}

@Singleton
export class BoxOffice {
  @Inject(Seats) private seats!: Seats;
  @Inject(TimerService) private timers!: TimerService;
  @Inject(Messaging) private messaging!: Messaging;
  @Inject(SHOW) private show!: Show;
  @Inject(Timeline) private timeline!: Timeline;

  /** The row and the timer that will release it commit together, or not at all. */
  async hold(seat: number, buyer: string) {
    const show = this.show.id;
    if (!(await this.seats.hold(show, seat, buyer))) throw new SeatUnavailable(`Seat ${seat} is taken.`);
    await this.timers.createSingleActionTimer(HOLD_TIME, { info: { show, seat }, key: `${show}:${seat}` });
  }

  /** So do the payment, the end of that timer and the order for a ticket. */
  async pay(seat: number, buyer: string) {
    const show = this.show.id;
    if (!(await this.seats.markPaid(show, seat, buyer)))
      throw new SeatUnavailable(`${buyer} does not hold seat ${seat}.`);
    await (await this.timers.findTimer(`${show}:${seat}`))?.cancel();
    await this.messaging.send(TICKET_ORDERS, { show, seat, buyer });
  }

  @Timeout
  async release(timer: Timer<{ show: string; seat: number }>) {
    const { show, seat } = timer.getInfo();
    if (!(await this.seats.release(show, seat)) || show !== this.show.id) return;
    const late = (Date.now() - timer.getScheduledTime().getTime()) / 1000;
    this.timeline.note('timer', `seat ${seat} was not paid for and is free again (due ${late.toFixed(1)} s ago)`);
  }

  @Schedule('*/2 * * * * *')
  @Lock('READ')
  async report() {
    const { free } = await this.seats.count(this.show.id);
    this.timeline.note('schedule', `${free} of ${this.show.seats} seats are free`);
  }
}
