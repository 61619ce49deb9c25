import { hasRabbit, startRabbit } from '@beanery/test-support';
import { context, createContextKey } from '@opentelemetry/api';
import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainClient, unique, untilLength } from './broker-support.ts';
import { fail, listener, startNode } from './support.ts';

const CARRIED = createContextKey('carried');

/** Like Jaeger's, it has one fixed header, and others that it knows only by their prefix. */
const propagator = {
  fields: () => ['acme-trace'],
  inject(active, carrier, setter) {
    for (const [name, value] of Object.entries(active.getValue(CARRIED) ?? {})) setter.set(carrier, name, value);
  },
  extract(active, carrier, getter) {
    if (getter.get(carrier, 'acme-trace') === 'malformed') fail();
    const names = ['acme-trace', ...getter.keys(carrier).filter((name) => name.startsWith('acme-bag-'))];
    return active.setValue(CARRIED, Object.fromEntries(names.map((name) => [name, getter.get(carrier, name)])));
  },
};
new NodeTracerProvider().register({ propagator });

describe.skipIf(!hasRabbit)('a propagator with headers of its own', () => {
  let broker;
  beforeAll(async () => {
    broker = (await startRabbit()).url;
  });

  async function deployed() {
    const [name, seen] = [unique('work'), []];
    const record = ({ properties }) => void seen.push({ properties, carried: context.active().getValue(CARRIED) });
    const { messaging } = await startNode('sqlite::memory:', [listener({ queue: name }, record)], { broker });
    return { name, seen, messaging };
  }

  test('keeps its trace across RabbitMQ, and out of the properties', async () => {
    const { name, seen, messaging } = await deployed();
    const [carried, properties] = [{ 'acme-trace': 't-1', 'acme-bag-user': 'ada' }, { region: 'eu' }];
    await context.with(context.active().setValue(CARRIED, carried), () => messaging.send(name, 1, { properties }));
    await untilLength(seen, 1);
    expect(seen).toEqual([{ properties, carried }]);
  });

  test.each([
    ['in another case', { 'Acme-Trace': 't-2' }, { 'acme-trace': 't-2' }],
    ['that it cannot read', { 'acme-trace': 'malformed' }, {}],
  ])("takes another program's header %s", async (_, headers, carried) => {
    const { name, seen } = await deployed();
    (await plainClient(broker)).sendJson(name, 1, { headers: { ...headers, size: 2 } });
    await untilLength(seen, 1);
    expect(seen).toEqual([{ properties: { size: 2 }, carried }]);
  });
});
