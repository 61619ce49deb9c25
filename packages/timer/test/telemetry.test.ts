import { freshStore } from '@beanery/test-support';
import { metrics, SpanStatusCode, trace } from '@opentelemetry/api';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { beforeEach, expect, test } from 'vitest';
import { at, deploy } from './support.ts';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

const exporter = new InMemorySpanExporter();
const reader = new Reader();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));

const spansNamed = (name) => exporter.getFinishedSpans().filter((span) => span.name === name);
const traceOf = (span) => span.spanContext().traceId;

function inRequest(work) {
  return trace.getTracer('test').startActiveSpan('request', async (span) => {
    await work();
    span.end();
    return traceOf(span);
  });
}

beforeEach(() => exporter.reset());

test('a callback continues the trace that created its timer, through a restart and a retry', async () => {
  const store = await freshStore('sqlite');
  const before = await deploy({ store });
  const request = await inRequest(() => before.timers.createTimer('1m', 'x'));
  await before.container.stop();
  const active = [];
  const { container } = await deploy({
    store,
    onTimeout(timer) {
      active.push(traceOf(trace.getActiveSpan()));
      if (timer.getAttempt() === 1) throw new Error('boom');
    },
  });
  await container.advance('1h');
  const spans = spansNamed('timer Owner');
  expect([active, spans.map(traceOf)]).toEqual([
    [request, request],
    [request, request],
  ]);
  expect(spans.map((span) => span.status.code)).toEqual([SpanStatusCode.ERROR, SpanStatusCode.UNSET]);
  expect(spans[1].attributes).toMatchObject({ 'beanery.component': 'Owner', 'beanery.timer.attempt': 2 });
});

test('each later expiration of a repeating timer has a trace of its own', async () => {
  const { container, timers } = await deploy({ schedules: { first: { minute: 1 } } });
  const request = await inRequest(() => timers.createIntervalTimer('1m', '1m'));
  await inRequest(() => container.advance('3m'));
  const traces = [...spansNamed('timer Owner'), ...spansNamed('timer Owner.first')].map(traceOf);
  expect(traces[0]).toBe(request);
  expect(new Set(traces).size).toBe(4);
});

test('lateness and failures are measured for each component', async () => {
  const { container, timers } = await deploy({ owner: 'Measured', onTimeout: () => Promise.reject(new Error('boom')) });
  await timers.createSingleActionTimer(at(-2), { retry: { attempts: 3 } });
  await container.advance('1h');
  const collected = (await reader.collect()).resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
  const points = (name) =>
    collected
      .find(({ descriptor }) => descriptor.name === name)
      .dataPoints.filter(({ attributes }) => attributes['beanery.component'] === 'Measured');
  expect(points('beanery.timer.lateness')).toMatchObject([{ value: { count: 3, min: 0, max: 120 } }]);
  expect(points('beanery.timer.failures')).toMatchObject([
    { value: 2, attributes: { 'beanery.timer.final': false } },
    { value: 1, attributes: { 'beanery.timer.final': true } },
  ]);
});
