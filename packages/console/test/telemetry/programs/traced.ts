// One part of an application, which prints each span as it ends. It stops at the first line of its input.
// The part `timer` lives two days ahead, so it alone finds the timer due.
import { once } from 'node:events';
import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { Container, Inject, MessageDriven, Messaging, Singleton, Timeout, TimerService } from 'beanery';
import { TestContainer } from 'beanery/testing';

const [part, store, broker] = process.argv.slice(2);

const printer = {
  onStart() {},
  onEnd(span) {
    const { traceId, spanId } = span.spanContext();
    console.log(JSON.stringify({ name: span.name, part, traceId, spanId, parent: span.parentSpanContext?.spanId }));
  },
  async forceFlush() {},
  async shutdown() {},
};
new NodeTracerProvider({ spanProcessors: [printer] }).register();

@Singleton
class Checkout {
  @Inject(Messaging) messaging;

  async place() {
    await this.messaging.send('orders', 7);
  }
}

@Singleton
class Reminders {
  @Inject(TimerService) timers;

  async plan() {
    await this.timers.createSingleActionTimer('1 day');
  }

  @Timeout
  async remind() {}
}

@MessageDriven({ queue: 'orders' })
class Fulfilment {
  @Inject(Reminders) reminders;

  async onMessage() {
    await this.reminders.plan();
  }
}

const components = { caller: [Checkout], listener: [Fulfilment, Reminders], timer: [Reminders] }[part];
const container =
  part === 'timer'
    ? new TestContainer({ store, components, now: new Date(Date.now() + 2 * 86_400_000) })
    : new Container({ store, broker, components });
await container.start();
if (part === 'caller') await container.get(Checkout).place();
await once(process.stdin, 'data');
await container.stop();
process.stdin.destroy();
