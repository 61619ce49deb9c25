import { freshStore, signal, STORES } from '@beanery/test-support';
import { Clock, Inject, MessageDriven, Messaging, PostConstruct, Singleton, Timeout, TimerService } from 'beanery';
import { describe, expect, test } from 'vitest';
import { containerOf, failureOf, started } from './support.ts';

describe.each(STORES)('with a message waiting and a timer overdue on %s', (kind) => {
  async function scene() {
    const events = [];
    @Singleton
    class Owner {
      @Inject(TimerService) timers;
      @Timeout async fire(timer) {
        events.push(`timer, attempt ${timer.getAttempt()}`);
      }
    }
    @MessageDriven({ queue: 'work' })
    class Listener {
      async onMessage({ deliveryCount }) {
        events.push(`message, attempt ${deliveryCount}`);
      }
    }
    const store = await freshStore(kind);
    const earlier = await started([Owner], { store, now: '2029-01-01T00:00:00Z' });
    await earlier.get(Owner).timers.createSingleActionTimer('1 hour');
    await earlier.get(Messaging).send('work', 1);
    await earlier.stop();
    return { events, restart: (more, options) => containerOf([Owner, Listener, ...more], { store, ...options }) };
  }

  const BOTH = ['message, attempt 1', 'timer, attempt 1'];

  test('Hazard: neither runs until a singleton that takes 2 s to initialise is ready', async () => {
    const { events, restart } = await scene();
    const reached = signal();
    @Singleton
    class Slow {
      @Inject(Clock) clock;
      @PostConstruct async init() {
        reached.resolve();
        await this.clock.sleep('2s');
      }
    }
    const container = restart([Slow]);
    const starting = container.start();
    await reached.promise;
    await container.advance(1999);
    expect(events).toEqual([]);
    await container.advance(1);
    await starting;
    await container.settle();
    expect(events.toSorted()).toEqual(BOTH);
  });

  test('START-07 a start whose injection fails takes neither, and uses up no attempt', async () => {
    const { events, restart } = await scene();
    const cause = new Error('no mailer');
    @Singleton
    class Needy {
      @Inject('mailer') mailer;
    }
    const providers = [{ provide: 'mailer', useFactory: () => Promise.reject(cause) }];
    const error = await failureOf(restart([Needy], { providers }).start());
    expect([error.code, error.cause, events]).toEqual(['DEPLOYMENT_FAILED', cause, []]);

    const mended = restart([]);
    await mended.start();
    await mended.settle();
    expect(events.toSorted()).toEqual(BOTH);
  });
});
