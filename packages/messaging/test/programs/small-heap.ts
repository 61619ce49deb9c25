import {
  Container,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  queue,
  Singleton,
  Timeout,
  TimerService,
} from 'beanery';

// Runs the named cases under a small heap, and prints what each gave, or the code with which it was refused.
const [store, ...names] = process.argv.slice(2);
let received = () => {};

@Singleton
class Owner {
  @Inject(TimerService) timers;
  @Timeout async timeout() {}
}

@MessageDriven({ queue: 'served' })
class Worker {
  async onMessage() {
    received();
  }
}

const container = new Container({ store, components: [Owner, Worker], logger: false, maxBodyBytes: 2 ** 30 });
await container.start();
const [messaging, db, { timers }] = [container.get(Messaging), container.get(Database), container.get(Owner)];
const table = db.dialect === 'sqlite' ? 'beanery_work' : 'beanery.work';
const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const LARGE = 'x'.repeat(1_000_000);

const multiply = (kind, times) =>
  db.query(
    `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${times})
     insert into ${table} (app, id, kind, lane, state, priority, due_at, created_at, details, payload)
     select app, id || n, kind, lane, state, priority, due_at, created_at, details, payload
     from numbers, ${table} where kind = '${kind}'`,
  );
const select = (rows, width = 1000) =>
  db.query(
    `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < $1)
     select $2 || n as body from numbers`,
    [rows, LARGE.slice(0, width)],
  );
const forever = (step) =>
  container.transaction(async () => {
    for (;;) await step();
  });

const CASES = {
  sendAll: async () =>
    (
      await messaging.sendAll(
        'many',
        list(60_000, (order) => ({ order })),
      )
    ).length,
  endlessIterable: () =>
    messaging.sendAll(
      'many',
      (function* () {
        for (;;) yield list(1000, Number);
      })(),
    ),
  endlessSends: () => forever(() => messaging.send('many', 1, { properties: { text: LARGE.slice(0, 10_000) } })),
  enormousBody: () =>
    messaging.send(
      'many',
      list(250_000, (n) => ({ n })),
    ),
  longArray: () => messaging.sendAll('many', Array(2_500_000).fill(1)),
  bufferInJson: () => db.query('select $1', [{ file: Buffer.alloc(10_000_000) }]),
  repetitiveBody: () => messaging.send('many', Array(270_000).fill(1)).then(() => 'sent'),
  async copiesOutsideHeap() {
    let checked = 0;
    const schema = { '~standard': { version: 1, vendor: 'test', validate: (value) => (checked++, { value }) } };
    const bodies = list(250, (n) => ({ n, bytes: Buffer.from('a'), marks: Array(10_000).fill(n) }));
    const sending = messaging.sendAll(queue('copied', { schema }), bodies);
    if (checked === bodies.length) return 'encoded in one turn';
    for (const body of bodies) body.bytes.fill(0);
    await sending;
    const { rows } = await db.query(`select payload from ${table} where lane = 'copied' order by seq`);
    return rows.filter(({ payload }, n) => payload.includes(`${n},["Buffer"`) && payload.includes('YQ==')).length;
  },
  select: () => select(100_000),
  nearlyFullSelect: async () => (await select(4000, 50_000)).rowCount,
  oneValue: () => db.query('select json_agg(array[n]) from generate_series(1, 1500000) as n'),
  async infosInFullHeap() {
    const ballast = list(20, () => Array(131_072).fill(0));
    const created = await timers.createTimer('1d', [LARGE.slice(0, 2000)]);
    const same = [created, ...(await timers.getTimers())].map((timer) => timer.getInfo() === timer.getInfo());
    await created.cancel();
    return ballast.length && same.join();
  },
  async largeObjectInfos() {
    await timers.createTimer('1d', [LARGE.slice(0, 20_000)]);
    await multiply('timer', 3000);
    const listed = await timers.getTimers();
    await timers.cancelAll();
    return listed.map((timer) => timer.getInfo()).length;
  },
  async manyTimers() {
    await timers.createTimer('1d', 0);
    await multiply('timer', 80_000);
    return (await timers.getTimers()).length;
  },
  cancelAll: () => container.transaction(() => timers.createTimer('1d', 0).then(() => timers.cancelAll())),
  async largeInfos() {
    await timers.createTimer('1d', LARGE);
    await multiply('timer', 69);
    return (await timers.getTimers()).filter((timer) => timer.getInfo() === LARGE).length;
  },
  async largeDeadLetters() {
    await messaging.sendAll(
      'dead',
      list(70, () => LARGE),
    );
    await db.query(`update ${table} set state = 'failed' where lane = 'dead'`);
    const idsAfter = async (after) => (await messaging.getDeadLetters('dead', { after })).map(({ id }) => id);
    const ids = [];
    for (let page; (page = await idsAfter(ids.at(-1))).length > 0;) ids.push(...page);
    return new Set(ids).size === ids.length && ids.length;
  },
  async largeClaims() {
    let left = 370;
    const drained = new Promise((resolve) => (received = () => --left === 0 && resolve('drained')));
    await messaging.sendAll(
      'served',
      list(370, (n) => (n < 300 ? n : LARGE)),
    );
    return drained;
  },
};

for (const name of names) console.log(`${name}: ${await CASES[name]().catch((error) => error.code ?? error)}`);
await container.stop();
