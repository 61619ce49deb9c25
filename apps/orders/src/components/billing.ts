import { Inject, type Message, MessageDriven } from 'beanery';
import { type OrderEvent, orderEvents } from '../messages.ts';
import { Db } from './tables.ts';

@MessageDriven({ topic: orderEvents })
export class Billing {
  @Inject(Db) db!: Db;

  /** Relies on the order of events: an invoice is opened before it is settled. */
  async onMessage({ body: { type, orderId, cents } }: Message<OrderEvent>) {
    if (type === 'placed') {
      await this.db.insertInto('invoices').values({ order_id: orderId, cents, state: 'open' }).execute();
    } else {
      const state = type === 'paid' ? 'settled' : 'void';
      await this.db.updateTable('invoices').set({ state }).where('order_id', '=', orderId).execute();
    }
  }
}
