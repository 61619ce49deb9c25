import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { onEnd } from '@beanery/test-support';
import { Container, Stateless } from 'beanery';
import { expect, test } from 'vitest';

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();

@Stateless
class Mailer {
  async send(thrown) {
    throw thrown;
  }
}

const cause = { message: 'no smtp://me:hunter2@mail', code: 535 };

test.each([
  [new TypeError('failed', { cause }), 'TypeError', 'failed\nCaused by: no smtp://me:***@mail (code 535)'],
  [cause, '535', 'no smtp://me:***@mail (code 535)'],
])('a span has the code and causes of what was thrown, and no password (%#)', async (thrown, type, message) => {
  const container = new Container({ components: [Mailer], logger: false });
  onEnd(() => container.stop());
  await container.start();
  exporter.reset();
  await expect(container.get(Mailer).send(thrown)).rejects.toBe(thrown);
  expect(exporter.getFinishedSpans().flatMap(({ events }) => events.map(({ attributes }) => attributes))).toEqual([
    {
      'exception.type': type,
      'exception.message': message,
      'exception.stacktrace': expect.stringContaining('smtp://me:***@mail'),
    },
  ]);
});
