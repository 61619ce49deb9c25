import {
  AccessTimeout,
  ApplicationException,
  BeaneryError,
  Container,
  DependsOn,
  DeploymentError,
  Inject,
  Lock,
  MessageDriven,
  PostConstruct,
  Remove,
  Schedule,
  Singleton,
  Stateful,
  Stateless,
  Timeout,
  TimerService,
  token,
  TransactionAttribute,
  TransactionManagement,
  Value,
} from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, containerOf, failureOf, problemsOf } from './support.ts';

test('START-07 every wiring fault is found before any constructor runs, and reported in one error', async () => {
  let constructed = 0;
  class Mailer {}
  @Singleton
  class BoxOffice {
    @Inject(Mailer) mailer;
    place = constructed++;
  }
  @Singleton
  class Reports {
    place = constructed++;
    @Schedule({ hour: 25 }) nightly() {}
    @AccessTimeout('soon') async slow() {}
  }
  const error = await failureOf(containerOf([BoxOffice, Reports]).start());
  expect([error instanceof DeploymentError, error instanceof BeaneryError, constructed]).toEqual([true, true, 0]);
  expect(error.message).toMatch(/^3 problems, nothing was started\n {2}1\. /);
  expect(error.problems.toSorted()).toEqual([
    expect.stringMatching(
      /^BoxOffice\.mailer needs Mailer, which nothing provides\.\nAdd @Singleton or @Stateless to Mailer/,
    ),
    expect.stringMatching(/^Reports\.nightly: hour "25" is out of range \(0-23\)/),
    expect.stringMatching(/^Reports\.slow: @AccessTimeout is "soon", which is no duration/),
  ]);
});

test('Hazard: two components of one name fail the deployment, which names both', async () => {
  @Singleton({ name: 'Reports' })
  class Daily {}
  @Stateless({ name: 'Reports' })
  class Weekly {}
  expect(await problemsOf([Daily, Weekly])).toMatch(/named "Reports": the classes Daily and Weekly/);
});

test('Hazard: @Inject() with no token, or with one that a circular import left undefined, names the field and the remedy', async () => {
  @Singleton
  class Shop {
    @Inject() bare;
    @Inject(undefined) circular;
    constructor(unlisted) {
      this.unlisted = unlisted;
    }
  }
  const problems = await problemsOf([Shop]);
  expect(problems).toMatch(/Shop\.bare: there is no token[^]*Write @Inject\(TheClass\)/);
  expect(problems).toMatch(/Shop\.circular: its token is undefined.*circular import.*\(\) => TheClass/);
  expect(problems).toMatch(/Shop, constructor parameter 1: there is no token/);
});

test('an ambiguous dependency names its candidates, and a missing one what comes close', async () => {
  const MAILER = token('Mailer');
  class Storage {}
  @Singleton({ provides: MAILER })
  class Smtp {}
  @Singleton({ provides: MAILER })
  class Postbox {}
  @Singleton
  class Disk extends Storage {}
  @Singleton
  @DependsOn('Smpt')
  class Shop {
    @Inject(MAILER) mailer;
    @Inject(MAILER, { name: 'postbox' }) named;
    @Inject(Storage) storage;
  }
  const problems = await problemsOf([Smtp, Postbox, Disk, Shop]);
  expect(problems).toMatch(/Shop\.mailer needs Mailer, which is ambiguous: Smtp and Postbox/);
  expect(problems).toMatch(/Shop\.named needs Mailer named "postbox"[^]*Did you mean "Postbox"/);
  expect(problems).toMatch(/Disk extends it: add \{ provides: Storage \}/);
  expect(problems).toMatch(/Shop \(@DependsOn\) needs "Smpt"[^]*Did you mean "Smtp"/);
});

// prettier-ignore
test.each([
  [/Bean\.field: @Lock belongs on a class or a method, not on a field/, () => (@Singleton class Bean { @Lock('READ') field; })],
  [/Bean\.run: @Inject belongs on a field/, () => (@Singleton class Bean { @Inject('x') run() {} })],
  [/Bean\.init: @PostConstruct cannot stand on a static member/, () => (@Singleton class Bean { @PostConstruct static init() {} })],
  [/Bean: @Timeout belongs on a method, not on a class/, () => (@Singleton @Timeout class Bean {})],
  [/Bean\.run: @Singleton belongs on a class/, () => (@Singleton class Bean { @Singleton run() {} })],
  [/Bean\.run: @Lock has no meaning in a stateless component/, () => (@Stateless class Bean { @Lock('READ') run() {} })],
  [/Bean\.end: @Remove has no meaning in a singleton/, () => (@Singleton class Bean { @Remove end() {} })],
  [/Bean\.tick: @Schedule has no meaning in a stateful/, () => (@Stateful class Bean { @Schedule('@daily') tick() {} })],
  [/Bean\.timers needs a TimerService, but only/, () => (@Stateful class Bean { @Inject(TimerService) timers; })],
  [/Bean\.run: @Lock stands twice/, () => (@Singleton class Bean { @Lock('READ') @Lock('WRITE') run() {} })],
  [/Bean\.run: @Lock must be one of READ, WRITE, NONE, not "read"/, () => (@Singleton class Bean { @Lock('read') run() {} })],
  [/Bean\.run: @Lock must be one of .* not undefined/, () => (@Singleton class Bean { @Lock run() {} })],
  [/Bean is both @Singleton and @Stateless/, () => (@Singleton @Stateless class Bean {})],
  [/Bean\.b is a second @Timeout method, beside Bean\.a/, () => (@Singleton class Bean { @Timeout a() {} @Timeout b() {} })],
  [/Bean: @Stateless has no option "poolsize"\. Did you mean "poolSize"/, () => (@Stateless({ poolsize: 1 }) class Bean {})],
  [/Bean: poolSize must be a whole number of 1 or more, not 0/, () => (@Stateless({ poolSize: 0 }) class Bean {})],
  [/Bean: @Singleton takes its options as an object\. Write @Singleton\(\{ name: "shop" \}\)/, () => (@Singleton('shop') class Bean {})],
  [/Write @MessageDriven\(\{ queue: "mail" \}\)/, () => (@MessageDriven('mail') class Bean { onMessage() {} })],
  [/Bean: @Stateless must be an object, not 4/, () => (@Stateless(4) class Bean {})],
  [/Bean\.ring: @Timeout takes no arguments[^]*createSingleActionTimer/, () => (@Singleton class Bean { @Timeout('5s') ring() {} })],
  [/Bean\.init: @PostConstruct takes no arguments\. Remove them/, () => (@Singleton class Bean { @PostConstruct(1) init() {} })],
  [/Bean\.tick: @Schedule belongs on a method.* arrow function is no method/, () => (@Singleton class Bean { @Schedule('@daily') tick = () => {}; })],
  [/no onMessage method.* arrow function is no method/, () => (@MessageDriven({ queue: 'q' }) class Bean { onMessage = () => {}; })],
  [/Bean\.port: The key "shop\.port" is not set\. .*\s+If it is optional, give @Value a default/, () => (@Singleton class Bean { @Value('shop.port') port; })],
  [/Bean: inject must be an array/, () => (@Singleton({ inject: 'x' }) class Bean {})],
  [/Bean\.x: @Inject has no option "optinal"/, () => (@Singleton class Bean { @Inject('x', { optinal: true }) x; })],
  [/Bean\.x has both @Inject and @Value/, () => (@Singleton class Bean { @Inject('x') @Value('x') x; })],
  [/Bean\.tick: @Schedule has no option "hours"/, () => (@Singleton class Bean { @Schedule({ hours: 1 }) tick() {} })],
  [/Bean\.tick: @Schedule needs a schedule/, () => (@Singleton class Bean { @Schedule tick() {} })],
  [/Bean is @MessageDriven but has no onMessage/, () => (@MessageDriven({ queue: 'q' }) class Bean {})],
  [/Bean: .*queue/, () => (@MessageDriven({}) class Bean { onMessage() {} })],
  [/Bean\.run: @TransactionAttribute has no meaning under/, () => (@Singleton @TransactionManagement('BEAN') class Bean { @TransactionAttribute('NEVER') run() {} })],
  [/Bean is listed in `components` but is no component/, () => class Bean {}],
  [/`components` holds undefined/, () => undefined],
])('a misplaced decorator or a wrong option is reported: %s', async (expected, define) => {
  expect(await problemsOf([define()])).toMatch(expected);
});

test.each([
  [{ component: [] }, /Container has no option "component"\. Did you mean "components"/],
  [{ defaults: { poolsize: 1 } }, /defaults has no option "poolsize"/],
  [{ defaults: { accessTimeout: '1 fortnight' } }, /defaults\.accessTimeout is "1 fortnight"/],
  [{ defaults: { transactionTimeout: 0 } }, /must be more than 0\. For no limit, write -1/],
  [{ defaults: { timerRetry: { attempts: 0 } } }, /defaults\.timerRetry\.attempts must be/],
  [{ defaults: null, postgres: null, executors: null }, /defaults must be an object/],
  [{ lease: 30 }, /lease, in milliseconds, must be a whole number of 100 or more/],
  [{ name: '' }, /name must be a string that is not empty/],
  [{ broker: 'http://user:secret@example.invalid' }, /^(?![^]*secret)[^]*amqp/],
  [{ providers: {} }, /`providers` must be an array/],
  [{ providers: [{ provide: 'x' }] }, /providers\[0\]: a provider needs exactly one of/],
  [{ providers: [null, 5] }, /providers\[0\]: A provider must be an object[^]*providers\[1\]/],
  [{ providers: [{ provide: 'x', useFactory: () => 1, inject: ['y'] }] }, /The factory of "x", parameter 1 needs "y"/],
  [{ scan: 5 }, /`scan` takes paths, globs and file URLs, not 5/],
])('a wrong container option is reported: %j', async (options, expected) => {
  expect(await problemsOf([], options)).toMatch(expected);
});

test('what cannot wait for the start is refused at once, with a code', async () => {
  expect(await codeOf(() => new Container([]))).toBe('INVALID_ARGUMENT');
  expect(await codeOf(new Container({ logger: {} }).start())).toBe('INVALID_ARGUMENT');
  expect(await codeOf(new Container().stop({ timeout: 'never' }))).toBe('INVALID_ARGUMENT');
  expect(await codeOf(() => ApplicationException({ rolback: true }))).toBe('INVALID_ARGUMENT');
  expect(await codeOf(() => token(''))).toBe('INVALID_ARGUMENT');
});

test('a long list of problems is cut short in the message, and whole in the error', async () => {
  const classes = Array.from({ length: 60 }, (_, index) => {
    @Singleton({ name: `C${index}`, inject: ['missing'] })
    class Needy {}
    return Needy;
  });
  const error = await failureOf(containerOf(classes).start());
  expect([error.problems.length, error.message]).toEqual([60, expect.stringMatching(/… and 10 more/)]);
});
