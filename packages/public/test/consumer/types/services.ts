// Compiled, never run: each call of the services, with the type that it must be inferred to have.
import * as B from 'beanery';
import { type Calendar, type CronSchedule, parseSchedule, type ScheduleExpression } from 'beanery/calendar';
import 'beanery/console';
import { TestContainer } from 'beanery/testing';
import 'beanery/timer';
import { DateTime, Duration } from 'luxon';
import { Bar, Shop } from './decorators.js';
import { typeOf } from './expect-type.js';

const PRICE: B.TypedToken<number> = B.token<number>('price');
const ORDERS = B.queue<{ cups: number }>('orders');

export async function containers(logger: B.Logger, type: B.Class<Shop>, anyToken: B.Token<Date>) {
  const providers: B.Provider[] = [
    { provide: PRICE, useValue: 3 },
    { provide: Shop, name: 'branch', useClass: Shop },
    { provide: 'float', useFactory: async (price: number) => price * 10, inject: [PRICE], dispose: () => {} },
  ];
  const options: B.ContainerOptions = {
    name: 'cafe',
    scan: ['src', new URL('.', import.meta.url)],
    components: [Shop],
    providers,
    store: 'sqlite::memory:',
    postgres: { poolSize: 4, storeConnections: 2, ssl: true },
    broker: 'amqp://broker',
    config: { roast: 'dark' },
    lease: Duration.fromMillis(5000),
    defaults: { accessTimeout: 0, transactionTimeout: '1m', transaction: 'SUPPORTS', poolSize: 2 },
    logger,
  };
  const container = new B.Container(options);
  typeOf(container.state).is<'created' | 'deploying' | 'running' | 'stopping' | 'stopped' | 'failed'>();
  typeOf(container.start()).is<Promise<void>>();
  typeOf(container.stop({ timeout: '5s' })).is<Promise<void>>();
  typeOf(container.get(type, { name: 'branch' })).is<Shop>();
  typeOf(container.get(PRICE)).is<number>();
  typeOf(container.get(anyToken)).is<Date>();
  typeOf(container.get<Shop>('Shop')).is<Shop>();
  typeOf(container.get(B.Messaging)).is<B.Messaging>();
  typeOf(container.getAll(PRICE)).is<number[]>();
  typeOf(await container.transaction(async () => new Date())).is<Date>();
  typeOf(await container.runInRequest(async () => new Date())).is<Date>();
  typeOf(B.cancel(container.get(Shop).sweep(), { interrupt: true })).is<boolean>();

  const test = new TestContainer({ now: '2030-01-01', overrides: providers, logger: false, config: 'cafe.yaml' });
  typeOf(test.now()).is<Date>();
  typeOf(test.advance('1h')).is<Promise<void>>();
  typeOf(test.settle()).is<Promise<void>>();
  return [test, new B.Container(), new B.Container({ logger: console })] satisfies B.Container[];
}

export async function context(call: B.ComponentContext, error: B.BeaneryError) {
  typeOf(call.signal).is<AbortSignal>();
  typeOf(call.getBusinessObject<Shop>()).is<Shop>();
  typeOf(call.getTimerService()).is<B.TimerService>();
  typeOf(call.lookup(PRICE)).is<number>();
  typeOf(call.getRollbackOnly()).is<boolean>();
  call.setRollbackOnly();
  call.afterCompletion((committed) => typeOf(committed).is<boolean | undefined>());
  const transaction = call.getUserTransaction();
  typeOf([transaction.begin(), transaction.commit(), transaction.rollback()]).is<Promise<void>[]>();
  typeOf(error.code).is<string>();
  return error satisfies Error;
}

export async function sql(db: B.Database) {
  typeOf(db.dialect).is<'sqlite' | 'postgres'>();
  typeOf(await db.sql`select ${1}`).is<Record<string, unknown>[]>();
  typeOf(await db.sql<{ cups: number }>`select 1 as cups`).is<{ cups: number }[]>();
  const { rows, rowCount } = await db.query<{ cups: number }>('select $1 as cups', [1]);
  typeOf(rows).is<{ cups: number }[]>();
  typeOf(rowCount).is<number>();
}

export async function timers(service: B.TimerService, retry: B.RetryPolicy, when: B.Duration | B.Instant) {
  const info = { cups: 2 };
  type Cups = B.Timer<typeof info>;
  const config: B.TimerConfig<typeof info> = {
    info,
    persistent: true,
    key: 'a',
    missed: 'once',
    repetitions: 3,
    retry,
  };
  const timer = await service.createSingleActionTimer(when, { info });
  typeOf(timer).is<Cups>();
  typeOf(await service.createIntervalTimer(DateTime.now(), 'PT5M', config)).is<Cups>();
  typeOf(await service.createCalendarTimer({ hour: 6 }, config)).is<Cups>();
  typeOf(await service.createCalendarTimer('0 6 * * *', { info })).is<Cups>();
  typeOf(await service.createTimer(new Date(), info)).is<Cups>();
  typeOf(await service.createTimer(0, { days: 1 }, info)).is<Cups>();
  typeOf([await service.getTimers(), await service.getAllTimers()]).is<B.Timer[][]>();
  typeOf(await service.getTimer(timer.getHandle())).is<B.Timer>();
  typeOf(await service.findTimer('a')).is<B.Timer | undefined>();
  typeOf(await service.forEntity('table 4').cancelAll()).is<number>();

  typeOf(timer.getInfo()).is<typeof info>();
  typeOf(timer.cancel()).is<Promise<void>>();
  typeOf([timer.getNextTimeout(), timer.getScheduledTime()]).is<Date[]>();
  typeOf([timer.getTimeRemaining(), timer.getAttempt()]).is<number[]>();
  typeOf([timer.isCalendarTimer(), timer.isPersistent()]).is<boolean[]>();
  typeOf([timer.getKey(), timer.getEntityId()]).is<(string | undefined)[]>();
  typeOf(timer.getRemainingRepetitions()).is<number | undefined>();
  typeOf(timer.getSchedule()).is<ScheduleExpression | CronSchedule>();
  const calendar: Calendar = parseSchedule(timer.getSchedule());
  typeOf(parseSchedule({ cron: '0 0 */2 * 1', dialect: 'crontab' })).is<Calendar>();
  typeOf(calendar.next(new Date())).is<Date | null>();
}

export async function messages(messaging: B.Messaging, message: B.Message<number>, named: B.Destination<number>) {
  const options: B.SendOptions = {
    delay: new Date(),
    timeToLive: '1h',
    priority: 1,
    group: 'table 4',
    dedupeKey: 'first',
    properties: message.properties,
    correlationId: message.id,
    replyTo: 'receipts',
  };
  typeOf(await messaging.send(ORDERS, { cups: 1 }, options)).is<string>();
  typeOf(await messaging.sendAll(named, new Set([1, 2]), options)).is<string[]>();
  typeOf(await messaging.publish('news', 'open', options)).is<string>();
  typeOf(await messaging.request<Date>(ORDERS, { cups: 1 }, { timeout: '5s' })).is<Date>();
  typeOf([messaging.startDelivery(Bar), messaging.stopDelivery('bar'), messaging.redeliver('id')]).is<
    Promise<void>[]
  >();
  const letters = await messaging.getDeadLetters(ORDERS, { limit: 10, after: 'id' });
  typeOf(letters.map((letter) => letter.error)).is<string[]>();

  typeOf([message.body, message.deliveryCount]).is<number[]>();
  typeOf([message.group, message.correlationId, message.replyTo]).is<(string | undefined)[]>();
  typeOf(message.properties.size).is<string | number | boolean>();
}
