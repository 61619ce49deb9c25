// Compiled, never run: each marked line must be refused.
import * as B from 'beanery';
import { parseSchedule } from 'beanery/calendar';
import { Shop } from './decorators.js';

const ORDERS = B.queue<{ cups: number }>('orders');

export async function misuse(container: B.Container, messaging: B.Messaging, timers: B.TimerService) {
  // @ts-expect-error: a token gives its own type
  container.get(B.token<number>('price')) satisfies string;
  // @ts-expect-error: a reference has only the methods of its class
  container.get(Shop).roast();
  // @ts-expect-error: a body of another type
  await messaging.send(ORDERS, { cups: 'two' });
  // @ts-expect-error: a body that lacks a field
  await messaging.send(ORDERS, {});
  // @ts-expect-error: one of the bodies has another type
  await messaging.sendAll(ORDERS, [{ cups: 1 }, 2]);
  // @ts-expect-error: a topic checks its bodies too
  await messaging.publish(B.topic<number>('prices'), 'free');
  // @ts-expect-error: a misspelt option
  await messaging.send(ORDERS, { cups: 1 }, { dely: '1s' });
  // @ts-expect-error: info keeps its type
  (await timers.createSingleActionTimer('1s', { info: 4 })).getInfo() satisfies string;
  // @ts-expect-error: no such policy
  await timers.createIntervalTimer(0, '1s', { missed: 'never' });
  // @ts-expect-error: no duration
  await timers.createSingleActionTimer(true);
  // @ts-expect-error: no such field
  parseSchedule({ hours: 6 });
  // @ts-expect-error: no such dialect
  parseSchedule({ cron: '@daily', dialect: 'jenkins' });
  // @ts-expect-error: a provider needs a value, a class or a factory
  void new B.Container({ providers: [{ provide: 'price' }] });
  // @ts-expect-error: no such lock
  B.Lock('SHARED');
  // @ts-expect-error: no such attribute
  B.TransactionAttribute('NESTED');
  // @ts-expect-error: a listener needs a queue or a topic
  B.MessageDriven({ concurrency: 2 });
  // @ts-expect-error: no such conversion
  B.Value('port', { type: 'integer' });
}
