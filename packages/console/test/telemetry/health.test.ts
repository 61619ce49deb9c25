import { eventually, hasRabbit, onEnd, signal, startPostgres, startProxy, startRabbit } from '@beanery/test-support';
import { Container, PostConstruct, Singleton, Startup } from 'beanery';
import { expect, test } from 'vitest';

const HEALTHY = { ready: true, gate: 'open', store: 'up', broker: 'none' };

function containerWith(options) {
  const container = new Container({ store: 'sqlite::memory:', logger: false, ...options });
  onEnd(() => container.stop({ timeout: 0 }));
  return container;
}

const becomes = (container, health) => eventually(async () => expect(await container.health()).toEqual(health));

test('a container is ready only between the end of its start and the beginning of its stop', async () => {
  const [initialising, initialised, finished] = [signal(), signal(), signal()];
  @Singleton
  @Startup
  class Slow {
    @PostConstruct
    async init() {
      initialising.resolve();
      await initialised.promise;
    }

    async work() {
      await finished.promise;
    }
  }
  const container = containerWith({ components: [Slow] });
  const closed = { ...HEALTHY, ready: false, gate: 'closed' };
  expect(await container.health()).toEqual({ ...closed, store: 'down' });

  const starting = container.start();
  await initialising.promise;
  expect(await container.health()).toEqual(closed);
  initialised.resolve();
  await starting;
  expect(await container.health()).toEqual(HEALTHY);

  const ending = [container.get(Slow).work(), container.stop()];
  expect(await container.health()).toEqual(closed);
  finished.resolve();
  await Promise.all(ending);
  expect(await container.health()).toEqual({ ...closed, store: 'down' });
});

test('it is not ready while PostgreSQL is stopped or silent, and recovers', async () => {
  const server = await startPostgres({ fsync: false });
  const proxy = await startProxy(server.url);
  const container = containerWith({ store: proxy.url });
  await container.start();
  for (const [fail, mend] of [
    [server.stop, server.start],
    [proxy.freeze, proxy.thaw],
  ]) {
    await becomes(container, HEALTHY);
    await fail();
    expect(await container.health()).toEqual({ ...HEALTHY, ready: false, store: 'down' });
    await mend();
  }
  await becomes(container, HEALTHY);
});

test.skipIf(!hasRabbit)(
  'a broker that is down is reported, but the container stays ready',
  { timeout: 180_000 },
  async () => {
    const rabbit = await startRabbit();
    const container = containerWith({ broker: rabbit.url });
    await container.start();
    await becomes(container, { ...HEALTHY, broker: 'up' });
    await rabbit.stop();
    await becomes(container, { ...HEALTHY, broker: 'down' });
  },
);
