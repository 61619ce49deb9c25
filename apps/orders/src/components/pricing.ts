import { type Message, MessageDriven, Value } from 'beanery';
import { type Item, quotes } from '../messages.ts';

@MessageDriven({ queue: quotes })
export class Pricing {
  @Value('prices', { type: 'json' }) prices!: Record<string, number>;

  /** What this returns is the reply. */
  async onMessage({ body: { sku, quantity } }: Message<Item>) {
    return Object.hasOwn(this.prices, sku) ? this.prices[sku] * quantity : null;
  }
}
