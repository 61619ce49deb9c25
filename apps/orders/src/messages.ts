import { queue, topic } from 'beanery';
import { z } from 'zod';

export const Item = z.object({ sku: z.string().min(1).max(100), quantity: z.int().min(1).max(1000) });
export type Item = z.infer<typeof Item>;

export const OrderEvent = z.object({ type: z.enum(['placed', 'paid', 'expired']), orderId: z.uuid(), cents: z.int() });
export type OrderEvent = z.infer<typeof OrderEvent>;

/** The reply is the price in cents, or null for what is not for sale. */
export const quotes = queue('orders.quotes', { schema: Item });

/** Each customer's events are a group, so every subscriber sees them in order. */
export const orderEvents = topic('orders.events', { schema: OrderEvent });
