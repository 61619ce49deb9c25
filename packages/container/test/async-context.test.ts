import { AsyncLocalStorage } from 'node:async_hooks';
import { freshStore, onEnd, signal, spawnProgram, STORES } from '@beanery/test-support';
import {
  Asynchronous,
  Container,
  Inject,
  MessageDriven,
  Messaging,
  PostConstruct,
  PreDestroy,
  Singleton,
  Stateful,
  StatefulTimeout,
  Timeout,
  TimerService,
} from 'beanery';
import { expect, test } from 'vitest';
import { started } from './support.ts';

const tenant = new AsyncLocalStorage();

test.each(STORES)('on %s, timers and listeners inherit no context, and leave none to one another', async (kind) => {
  const seen = [];
  const done = signal();
  const note = () => {
    seen.push(tenant.getStore());
    tenant.enterWith('a handler');
    if (seen.length === 8) done.resolve();
  };
  @MessageDriven({ queue: 'work' })
  class Worker {
    async onMessage() {
      note();
    }
  }
  @Singleton
  class Reminders {
    @Inject(TimerService) timers;
    async add(persistent) {
      await this.timers.createSingleActionTimer(0, { persistent });
    }
    @Timeout async due() {
      note();
    }
  }
  const container = new Container({ components: [Worker, Reminders], store: await freshStore(kind) });
  onEnd(() => container.stop());
  await tenant.run('the start', () => container.start());
  const act = async () => {
    await container.get(Messaging).sendAll('work', [1, 2]);
    await container.get(Reminders).add(true);
    await container.get(Reminders).add(false);
  };
  await Promise.all(['ada', 'bob'].map((name) => tenant.run(name, act)));
  await done.promise;
  expect(seen).toEqual(Array(8).fill(undefined));
});

test("calls keep their caller's context, also when they wait or are asynchronous", async () => {
  @Singleton
  class Desk {
    @PostConstruct init() {
      this.startedBy = tenant.getStore();
    }
    async who() {
      return tenant.getStore();
    }
    @Asynchronous async whoLater() {
      return tenant.getStore();
    }
  }
  const desk = (await tenant.run('the start', () => started([Desk]))).get(Desk);
  const calls = ['ada', 'bob'].flatMap((name) => tenant.run(name, () => [desk.who(), desk.whoLater()]));
  expect([desk.startedBy, ...(await Promise.all(calls))]).toEqual(['the start', 'ada', 'ada', 'bob', 'bob']);
});

test("a session that times out does not end in its last caller's context", async () => {
  const seen = [];
  @Stateful
  @StatefulTimeout('1m')
  class Cart {
    async add() {}
    @PreDestroy end() {
      seen.push(tenant.getStore());
    }
  }
  const container = await started([Cart]);
  await tenant.run('ada', () => container.get(Cart).add());
  await container.advance('1m');
  expect(seen).toEqual([undefined]);
});

test('a package that is first imported inside a request keeps nothing of that request', async () => {
  const program = spawnProgram(new URL('programs/imports-in-a-request.ts', import.meta.url));
  await program.exited;
  expect([program.errorLines, program.lines]).toEqual([[], ['handled as nobody']]);
});
