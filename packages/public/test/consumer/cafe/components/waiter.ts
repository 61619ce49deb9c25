import { Inject, type Message, MessageDriven } from 'beanery';
import { ANNOUNCE, type Order, READY } from '../orders.js';

@MessageDriven({ queue: READY })
export class Waiter {
  @Inject(ANNOUNCE) announce!: (line: string) => void;

  onMessage({ body }: Message<Order>) {
    this.announce(`served ${body.drink} to ${body.guest}`);
  }
}
