import { metrics, SpanStatusCode } from '@opentelemetry/api';
import { AggregationTemporality, MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { beforeEach, expect, test } from 'vitest';
import { contend, openShop } from '../dashboard/support.ts';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

const exporter = new InMemorySpanExporter();
const reader = new Reader({ aggregationTemporalitySelector: () => AggregationTemporality.DELTA });
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));

/** What was measured since the last call: for each metric, its values by the attribute that says what they are of. */
async function collect() {
  const { resourceMetrics, errors } = await reader.collect();
  expect(errors).toEqual([]);
  const subjectOf = (of) => of['code.function.name'] ?? of['beanery.component'] ?? of['messaging.destination.name'];
  const valuesOf = (points) =>
    Object.fromEntries(points.map(({ attributes, value }) => [subjectOf(attributes), value]));
  const all = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
  return Object.fromEntries(all.map(({ descriptor, dataPoints }) => [descriptor.name, valuesOf(dataPoints)]));
}

beforeEach(async () => {
  exporter.reset();
  await collect();
});

test('lock wait and pool use are measured', async () => {
  const { container, release } = contend(await openShop());
  await container.advance('3s');
  expect(await collect()).toMatchObject({
    'beanery.pool.used': { Payments: 2 },
    'beanery.pool.limit': { Payments: 2 },
  });
  await release();
  expect(await collect()).toMatchObject({
    'beanery.pool.used': { Payments: 0 },
    'beanery.lock.wait.duration': {
      'Inventory.available': { count: 1, sum: 3 },
      'Payments.charge': { count: 1, sum: 3 },
    },
  });
});

test('timer lateness, queue depth and each kind of failure are measured', async () => {
  const { container, orders, messaging } = await openShop();
  await expect(orders.remind('some day')).rejects.toThrow();
  await orders.remind(new Date(container.now() - 4000), { info: { error: 'no' } });
  await messaging.send('mail', { error: 'no' });
  await messaging.sendAll('invoices', [1, 2, 3]);
  await container.settle();
  expect(await collect()).toMatchObject({
    'beanery.timer.lateness': { Orders: { count: 1, sum: 4 } },
    'beanery.queue.depth': { invoices: 3 },
    'beanery.call.failures': { 'Orders.remind': 1 },
    'beanery.timer.failures': { Orders: 1 },
    'beanery.message.failures': { mail: 1 },
    'beanery.message.dead_letters': { mail: 1 },
  });
});

test('a container that has stopped is no longer observed', async () => {
  const { container, messaging } = await openShop();
  await messaging.send('invoices', 1);
  await container.stop();
  const names = Object.keys(await collect());
  expect(names).toContain('messaging.client.sent.messages');
  expect(names.filter((name) => /pool|depth/.test(name))).toEqual([]);
});

test('a call has a span, which records its failure and none of its arguments', async () => {
  const { orders } = await openShop();
  await orders.remind('1h', { info: 'private' });
  await expect(orders.remind('some day')).rejects.toThrow();
  const [good, bad] = exporter.getFinishedSpans();
  expect([good.name, good.status.code, good.attributes]).toEqual([
    'Orders.remind',
    SpanStatusCode.UNSET,
    { 'code.function.name': 'Orders.remind' },
  ]);
  expect(bad).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    attributes: { 'error.type': 'InvalidArgumentError' },
    events: [{ name: 'exception' }],
  });
});
