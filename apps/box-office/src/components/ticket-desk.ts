import { Inject, type Message, MessageDriven, queue } from 'beanery';
import { SHOW, type Show } from '../show.ts';
import { Timeline } from '../timeline.ts';
import { Seats } from './seats.ts';

interface TicketOrder {
  show: string;
  seat: number;
  buyer: string;
}

export const TICKET_ORDERS = queue<TicketOrder>('ticket-orders');

@MessageDriven({ queue: TICKET_ORDERS })
export class TicketDesk {
  @Inject(Seats) private seats!: Seats;
  @Inject(SHOW) private show!: Show;
  @Inject(Timeline) private timeline!: Timeline;

  async onMessage({ id, body: { show, seat, buyer } }: Message<TicketOrder>) {
    await this.seats.attachTicket(show, seat, id);
    if (show === this.show.id) this.timeline.note('message', `a ticket for seat ${seat} goes to ${buyer}`);
  }
}
