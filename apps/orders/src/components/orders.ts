import { randomUUID } from 'node:crypto';
import { Inject, Interceptors, Messaging, Stateless, Timeout, type Timer, TimerService, Value } from 'beanery';
import { type Item, type OrderEvent, orderEvents, quotes } from '../messages.ts';
import { Refusal } from '../refusal.ts';
import { Caller, CustomersOnly } from './caller.ts';
import { Db } from './tables.ts';

/** Each method is one transaction: the row, the event and the deadline commit together or not at all. */
@Stateless
@Interceptors(CustomersOnly)
export class Orders {
  @Inject(Db) db!: Db;
  @Inject(Caller) caller!: Caller;
  @Inject(Messaging) messaging!: Messaging;
  @Inject(TimerService) timers!: TimerService;
  @Value('orders.paymentDeadline', { type: 'duration' }) paymentDeadline!: number;

  async place(item: Item) {
    // Asked before the first write: after it, this transaction would hold SQLite's write lock while it waits.
    const cents = await this.messaging.request<number | null>(quotes, item, { timeout: '5s', timeToLive: '5s' });
    if (cents === null) throw new Refusal('NOT_FOR_SALE', `We do not sell ${item.sku}.`);
    const order = { id: randomUUID(), customer: await this.#customer(), ...item, cents, status: 'placed' as const };
    await this.db.insertInto('orders').values(order).execute();
    await this.#announce('placed', order);
    await this.timers.createSingleActionTimer(this.paymentDeadline, { info: order.id, key: order.id });
    return order;
  }

  async pay(id: string) {
    await this.find(id);
    const order = await this.#close(id, 'paid');
    if (!order) throw new Refusal('NOT_PAYABLE', 'This order is already paid, or has expired.');
    await (await this.timers.findTimer(id))?.cancel();
    return order;
  }

  async find(id: string) {
    const order = await this.db
      .selectFrom('orders')
      .leftJoin('invoices', 'invoices.order_id', 'orders.id')
      .leftJoin('shipments', 'shipments.order_id', 'orders.id')
      .selectAll('orders')
      .select(['invoices.state as invoice', 'shipments.state as shipment'])
      .where('orders.id', '=', id)
      .where('orders.customer', '=', await this.#customer())
      .executeTakeFirst();
    if (!order) throw new Refusal('NO_SUCH_ORDER', 'You have no such order.');
    return order;
  }

  @Timeout
  async expire(timer: Timer<string>) {
    await this.#close(timer.getInfo(), 'expired');
  }

  /** Of a payment and a deadline that race, only one finds the order still placed. */
  async #close(id: string, status: 'paid' | 'expired') {
    const order = await this.db
      .updateTable('orders')
      .set({ status })
      .where('id', '=', id)
      .where('status', '=', 'placed')
      .returningAll()
      .executeTakeFirst();
    if (order) await this.#announce(status, order);
    return order;
  }

  #announce(type: OrderEvent['type'], { id, customer, cents }: { id: string; customer: string; cents: number }) {
    return this.messaging.publish(orderEvents, { type, orderId: id, cents }, { group: customer });
  }

  async #customer() {
    return (await this.caller.customer())!;
  }
}
