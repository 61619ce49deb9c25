import { BeaneryError, type Container, Singleton, Value } from 'beanery';
import Fastify, { type FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Caller } from './components/caller.ts';
import { Orders } from './components/orders.ts';
import { Item } from './messages.ts';
import { Refusal, type RefusalCode } from './refusal.ts';

const STATUS: Record<RefusalCode, number> = {
  NO_CUSTOMER: 401,
  NO_SUCH_ORDER: 404,
  NOT_PAYABLE: 409,
  NOT_FOR_SALE: 422,
};
const Customer = z.string().regex(/^[\w.@-]{1,100}$/);
const OrderPath = z.object({ id: z.uuid() });

@Singleton
export class HttpSettings {
  @Value('http.host') host!: string;
  @Value('http.port', { type: 'number' }) port!: number;
}

export function createServer(container: Container) {
  const server = Fastify();

  /** Runs `work` in a request scope of its own, whose caller is the one that the header names. */
  const asCaller = <Result>(request: FastifyRequest, work: (orders: Orders) => Promise<Result>) =>
    container.runInRequest(async () => {
      await container.get(Caller).identify(Customer.safeParse(request.headers['x-customer']).data);
      return work(container.get(Orders));
    });

  server.post('/orders', async (request, reply) => {
    const order = await asCaller(request, (orders) => orders.place(Item.parse(request.body)));
    return reply.code(201).send(order);
  });
  server.get('/orders/:id', (request) =>
    asCaller(request, (orders) => orders.find(OrderPath.parse(request.params).id)),
  );
  server.post('/orders/:id/payment', (request) =>
    asCaller(request, (orders) => orders.pay(OrderPath.parse(request.params).id)),
  );

  server.setErrorHandler((error: Error & { statusCode?: number }, _, reply) => {
    if (error instanceof Refusal) return reply.code(STATUS[error.code]).send({ error: error.message });
    if (error instanceof z.ZodError) return reply.code(400).send({ error: z.prettifyError(error) });
    if (error.statusCode && error.statusCode < 500) return reply.code(error.statusCode).send({ error: error.message });
    console.error(error);
    return reply.code(error instanceof BeaneryError ? 503 : 500).send({ error: 'Please try again later.' });
  });
  return server;
}
