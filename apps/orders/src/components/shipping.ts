import { Inject, type Message, MessageDriven } from 'beanery';
import { type OrderEvent, orderEvents } from '../messages.ts';
import { Db } from './tables.ts';

const STATE_AFTER = { placed: 'reserved', paid: 'shipped', expired: 'released' } as const;

@MessageDriven({ topic: orderEvents })
export class Shipping {
  @Inject(Db) db!: Db;

  /** Relies on the order of events: the last one wins. */
  async onMessage({ body: { type, orderId } }: Message<OrderEvent>) {
    const state = STATE_AFTER[type];
    await this.db
      .insertInto('shipments')
      .values({ order_id: orderId, state })
      .onConflict((conflict) => conflict.column('order_id').doUpdateSet({ state }))
      .execute();
  }
}
