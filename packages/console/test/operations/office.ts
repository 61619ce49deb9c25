import { eventually, onEnd } from '@beanery/test-support';
import { Container, Inject, MessageDriven, Messaging, Schedule, Singleton, Timeout, TimerService } from 'beanery';
import { expect } from 'vitest';

/** Starts an application whose callbacks fail while `trouble` is set, and wait while `hold` is. */
export async function startOffice(store, { listen = true, ...options } = {}) {
  const office = { fired: [], mailed: [], audited: [], reports: 0, trouble: undefined, hold: undefined };
  const work = async (list, value) => {
    if (office.trouble) throw new Error(office.trouble);
    list.push(value);
    await office.hold;
  };

  @Singleton({ name: 'Reminders' })
  class Reminders {
    @Inject(TimerService) timers;

    set(when, info, config) {
      return this.timers.createSingleActionTimer(when, { info, retry: { attempts: 1 }, ...config });
    }

    async failed() {
      return (await this.timers.getFailedTimers()).map((timer) => timer.getInfo());
    }

    @Timeout
    remind(timer) {
      return work(office.fired, timer.getInfo());
    }
  }

  @Singleton({ name: 'Reports' })
  class Reports {
    @Schedule({ year: 2200, month: 1, dayOfMonth: '1,2', timezone: 'UTC' })
    yearly() {
      office.reports++;
    }
  }

  @MessageDriven({ name: 'Mailer', queue: 'mail', retry: { attempts: 1 } })
  class Mailer {
    onMessage({ body }) {
      return work(office.mailed, body);
    }
  }

  @MessageDriven({ name: 'Auditor', topic: 'sales', subscription: 'audit', retry: { attempts: 1 } })
  class Auditor {
    onMessage({ body }) {
      return work(office.audited, body);
    }
  }

  const components = [Reminders, Reports, ...(listen ? [Mailer, Auditor] : [])];
  const container = new Container({ store, components, logger: false, ...options });
  onEnd(() => container.stop({ timeout: 0 }));
  await container.start();
  const messaging = container.get(Messaging);
  const remind = async (when, info, config) =>
    String((await container.get(Reminders).set(when, info, config)).getHandle());

  const failing = async (error, cause, check) => {
    office.trouble = error;
    const result = await cause();
    await eventually(check);
    office.trouble = undefined;
    return result;
  };
  const failTimer = (info, error = 'no paper') =>
    failing(
      error,
      () => remind(0, info),
      async () => expect(await container.get(Reminders).failed()).toContain(info),
    );
  const failMail = (bodies, error = 'no stamps') =>
    failing(
      error,
      () => container.transaction(() => Promise.all(bodies.map((body) => messaging.send('mail', body)))),
      async () => expect(await messaging.getDeadLetters('mail', { limit: 10_000 })).toHaveLength(bodies.length),
    );
  const failSale = (body) =>
    failing(
      'no ledger',
      () => messaging.publish('sales', body),
      async () => expect(await messaging.getDeadLetters('sales')).toHaveLength(1),
    );
  return Object.assign(office, { store, container, messaging, remind, failTimer, failMail, failSale });
}
