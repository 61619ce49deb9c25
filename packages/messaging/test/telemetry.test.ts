import { eventually, freshStore, hasRabbit, startRabbit } from '@beanery/test-support';
import { metrics, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { expect, test } from 'vitest';
import { plainClient, untilLength } from './broker-support.ts';
import { deploy, fail, listener, startNode } from './support.ts';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

const [exporter, reader] = [new InMemorySpanExporter(), new Reader()];
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));

const spans = (name) => exporter.getFinishedSpans().filter((span) => span.name === name);
const traceOf = (span) => span.spanContext().traceId;

async function measured(name, destination) {
  const { resourceMetrics } = await reader.collect();
  const metric = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics).find((m) => m.descriptor.name === name);
  const points = metric?.dataPoints.filter(
    ({ attributes }) => attributes['messaging.destination.name'] === destination,
  );
  return points?.reduce((sum, { value }) => sum + (value.count ?? value), 0);
}

test('one trace runs from a send through the store to each delivery, and on to what that publishes', async () => {
  const Worker = listener({ queue: 'orders' }, async ({ deliveryCount }) => {
    if (deliveryCount === 1) throw new RangeError('not yet');
    await messaging.publish('news', 1);
  });
  const { messaging, advance } = await deploy('sqlite', [Worker, listener({ topic: 'news', name: 'Audit' })]);
  const [id, root] = await trace
    .getTracer('test')
    .startActiveSpan('checkout', async (span) => [await messaging.send('orders', 1), span]);
  await advance('1s');

  const [send] = spans('send orders');
  const [failed, retried] = spans('process orders');
  const about = { 'messaging.system': 'beanery', 'messaging.destination.name': 'orders', 'messaging.message.id': id };
  expect(send.kind).toBe(SpanKind.PRODUCER);
  expect(send.attributes).toEqual({ ...about, 'messaging.operation.name': 'send', 'messaging.operation.type': 'send' });
  expect(failed).toMatchObject({
    kind: SpanKind.CONSUMER,
    status: { code: SpanStatusCode.ERROR },
    attributes: { ...about, 'messaging.operation.type': 'process', 'error.type': 'RangeError' },
    parentSpanContext: { spanId: send.spanContext().spanId },
  });
  const [audited] = spans('process news');
  expect(audited.attributes['messaging.destination.subscription.name']).toBe('Audit');
  const chain = [send, failed, retried, ...spans('publish news'), audited];
  expect(chain.map(traceOf)).toEqual(Array(5).fill(traceOf(root)));
});

test('sends, deliveries, failures, dead letters, expiries and depth are measured', async () => {
  const Worker = listener({ queue: 'm', deliveryActive: false, retry: { attempts: 2 } }, ({ body }) => body || fail());
  const { messaging, advance } = await deploy('sqlite', [Worker]);
  await messaging.sendAll('m', [0, 1, 2]);
  await messaging.send('m', 3, { timeToLive: 1 });
  await advance('1s');
  expect(await measured('beanery.queue.depth', 'm')).toBe(4);
  await messaging.startDelivery(Worker);
  await advance('1 minute');
  const expected = {
    'messaging.client.sent.messages': 4,
    'messaging.client.operation.duration': 2,
    'messaging.client.consumed.messages': 4,
    'messaging.process.duration': 4,
    'beanery.message.failures': 2,
    'beanery.message.dead_letters': 1,
    'beanery.message.expired': 1,
    'beanery.queue.depth': 0,
  };
  for (const [name, value] of Object.entries(expected)) expect(await measured(name, 'm'), name).toBe(value);
});

test.skipIf(!hasRabbit)(
  'RabbitMQ: the trace comes in and goes out in the AMQP headers',
  { timeout: 180_000 },
  async () => {
    const { url } = await startRabbit();
    const Echo = listener({ queue: 'echo' }, ({ body }) => body);
    await startNode(await freshStore('sqlite'), [Echo], { broker: url });
    const client = await plainClient(url);
    const { queue: replyTo } = await client.channel.assertQueue('', { exclusive: true });
    const replies = await client.collect(replyTo);
    const traceId = '12345678'.repeat(4);
    client.sendJson('echo', 1, { replyTo, headers: { traceparent: `00-${traceId}-${'ab'.repeat(8)}-01` } });
    await untilLength(replies, 1);
    expect(replies[0].properties.headers.traceparent).toContain(traceId);
    expect(Echo.messages[0].properties).toEqual({});
    await eventually(() => expect(spans('process echo').map(traceOf)).toEqual([traceId]));
    expect(spans('process echo')[0].attributes['messaging.system']).toBe('rabbitmq');
  },
);
