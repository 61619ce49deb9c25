// Compiled, never run: every decorator in each of its forms.
import * as B from 'beanery';

const SCALE = B.token<{ weigh(): number }>('scale');

@B.Dependent
class Stopwatch {
  @B.AroundInvoke
  @B.AroundTimeout
  around(call: { proceed(): unknown }) {
    return call.proceed();
  }
}

@B.Dependent({ name: 'log' })
class Log {
  @B.AroundInvoke() invoke() {}
  @B.AroundTimeout() timeout() {}
}

@B.ApplicationException
export class SoldOut extends Error {}

@B.ApplicationException({ rollback: true, inherited: false })
export class Burnt extends Error {}

@B.Singleton
@B.Startup
@B.ConcurrencyManagement('BEAN')
@B.TransactionManagement('BEAN')
export class Shop {
  @B.PostConstruct open() {}
  @B.OnDeployed greet() {}
  @B.OnStopping lastOrders() {}
  @B.PreDestroy close() {}
  @B.Timeout remind(_timer: B.Timer<number>) {}
  @B.Asynchronous async sweep() {}
}

@B.Singleton({ name: 'roaster', provides: ['heat', Symbol('drum')], inject: [Shop] })
@B.Startup()
@B.DependsOn(Shop, 'log', () => Counter)
@B.Lock('READ')
@B.AccessTimeout(-1)
@B.Interceptors(Stopwatch, Log)
@B.TransactionAttribute(B.TransactionAttributeType.SUPPORTS)
export class Roaster {
  @B.Inject(SCALE) scale!: { weigh(): number };
  @B.Inject(Shop, { name: 'main', optional: true }) other?: Shop;
  @B.Inject('heat', { all: true }) heaters!: unknown[];
  @B.Inject(() => Counter, { lazy: true }) counter!: object;
  @B.Value('roast.level') level!: string;
  @B.Value('roast.time', { default: '12m', type: 'duration' }) time!: number;

  constructor(readonly shop: Shop) {}

  @B.PostConstruct() warmUp() {}
  @B.OnDeployed() announce() {}
  @B.OnStopping() finishBatch() {}
  @B.PreDestroy() coolDown() {}
  @B.Timeout() check() {}

  @B.Produces(SCALE, { name: 'fine', scope: 'transaction' })
  fineScale() {
    return { weigh: () => 18 };
  }

  @B.Lock(B.LockType.WRITE)
  @B.AccessTimeout('2s')
  @B.TimeLimit({ minutes: 20 })
  @B.TransactionAttribute('REQUIRES_NEW')
  @B.TransactionTimeout(60_000)
  @B.Asynchronous({ executor: 'drum' })
  @B.Interceptors(Stopwatch)
  async roast() {}

  @B.Schedule({ hour: 6, minute: '*/5', dayOfWeek: 'Mon-Fri', timezone: 'CET', info: 'morning', persistent: false })
  @B.Schedule({ cron: '@daily', start: new Date(), end: '2040-01-01', missed: 'skip' })
  @B.Schedule('0 10 ? * 2-6 *', { dialect: 'aws', timezone: 'UTC' })
  @B.Schedule({ cron: '0 0 9 LW * ?', dialect: 'quartz' })
  @B.Schedules({ cron: '0 0 9 1-7 * MON', dialect: 'spring' }, { hour: 3 })
  @B.Schedule('${cleaning.cron:off}', {
    timezone: 'UTC',
    retry: { attempts: 3, delay: '1s', factor: 2, maxDelay: '1m' },
  })
  clean() {}

  @B.Schedules({ second: 0, dayOfMonth: 'Last' }, { month: 'Dec', year: 2040, missed: 'all' })
  takeStock() {}
}

@B.Stateless
export class Counter implements B.TimedObject {
  ejbTimeout(_timer: B.Timer) {}
}

@B.Stateless({ poolSize: 4, provides: 'till' })
export class Till {}

@B.Stateful
export class Tab {
  @B.Remove settle() {}
}

@B.Stateful({ maxInstances: 100 })
@B.StatefulTimeout('30 minutes')
export class Table {
  @B.Remove({ retainIfException: true }) leave() {}
}

@B.RequestScoped
export class Visit {}

@B.RequestScoped({ name: 'guest' })
export class Guest {}

@B.MessageDriven({
  queue: 'orders',
  concurrency: 2,
  retry: { attempts: 5 },
  deliveryActive: false,
  deliveryGroup: 'bar',
})
export class Bar {
  onMessage(_message: B.Message) {}
}

@B.MessageDriven({
  topic: B.topic<{ blend: string }>('roasts'),
  subscription: 'menu',
  durable: true,
  selector: { origin: 'Kenya' },
  clusteredSingleton: true,
  name: 'menu',
})
export class Menu {
  onMessage(message: B.Message<{ blend: string }>) {
    return message.body.blend;
  }
}

// A library that emits declarations must be able to name these types.
export const Nightly = B.Schedule('@daily');
export const Component = B.Singleton;
export const RECEIPTS = B.topic<string>('receipts');
