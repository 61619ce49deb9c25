import { eventually, freshStore, signal, spawnProgram, STORES } from '@beanery/test-support';
import {
  ApplicationException,
  ComponentContext,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  queue,
  TransactionAttribute,
  TransactionManagement,
} from 'beanery';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { coded, deploy, fail, listener, range, slowSchema, startNode } from './support.ts';

const FRAGILE = new URL('programs/fragile-worker.ts', import.meta.url);

@ApplicationException()
class Declined extends Error {}

@ApplicationException({ rollback: true })
class Conflict extends Error {}

describe.each(STORES)('failure on %s', (kind) => {
  /** Each delivery stores its count and sends it on; the first one then calls `spoil`. */
  async function deliverWith(spoil, attribute = 'REQUIRED') {
    const counts = [];
    @MessageDriven({ queue: 'work' })
    @TransactionAttribute(attribute)
    class Worker {
      @Inject(Database) db;
      @Inject(Messaging) messaging;
      @Inject(ComponentContext) context;

      async onMessage({ deliveryCount }) {
        counts.push(deliveryCount);
        await this.db.sql`insert into seen values (${deliveryCount})`;
        await this.messaging.send('next', deliveryCount);
        if (deliveryCount === 1) spoil(this.context);
      }
    }
    const Next = listener({ queue: 'next' });
    const { db, messaging, advance, logged } = await deploy(kind, [Worker, Next]);
    await db.sql`create table seen (n integer)`;
    await messaging.send('work', 'x');
    await advance('1 hour');
    const rows = (await db.sql`select n from seen order by n`).map(({ n }) => n);
    expect(Next.bodies).toEqual(rows);
    return { counts, rows, log: logged().join('\n') };
  }
  const raise = (error) => {
    throw error;
  };
  const [CONSUMED, REDELIVERED] = [
    { counts: [1], rows: [1] },
    { counts: [1, 2], rows: [2] },
  ];

  test('MSG-06 a commit acknowledges', async () => {
    expect(await deliverWith(() => {})).toMatchObject(CONSUMED);
  });

  test('MSG-06 a system exception rolls back, is logged and leads to redelivery', async () => {
    const log = expect.stringMatching(/Worker failed on message .* attempt 1 of 10.*\nError: broken/);
    expect(await deliverWith(() => fail())).toMatchObject({ ...REDELIVERED, log });
  });

  test('MSG-06 setRollbackOnly leads to redelivery', async () => {
    expect(await deliverWith((context) => context.setRollbackOnly())).toMatchObject(REDELIVERED);
  });

  test('MSG-07 under NOT_SUPPORTED the work stands, and a system exception leaves the message unacknowledged', async () => {
    expect(await deliverWith(() => {}, 'NOT_SUPPORTED')).toMatchObject(CONSUMED);
    expect(await deliverWith(() => fail(), 'NOT_SUPPORTED')).toMatchObject({ counts: [1, 2], rows: [1, 2] });
  });

  test('MSG-07 under BMT a rollback alone causes no redelivery, but a system exception does', async () => {
    const deliveries = [];
    @MessageDriven({ queue: 'work' })
    @TransactionManagement('BEAN')
    class Worker {
      @Inject(ComponentContext) context;

      async onMessage({ body, deliveryCount }) {
        deliveries.push(`${body} ${deliveryCount}`);
        const transaction = this.context.getUserTransaction();
        await transaction.begin();
        await (body === 'rolls back' ? transaction.rollback() : transaction.commit());
        if (body === 'throws' && deliveryCount === 1) fail();
      }
    }
    const { messaging, advance } = await deploy(kind, [Worker]);
    await messaging.sendAll('work', ['rolls back', 'throws']);
    await advance('1 hour');
    expect(deliveries.sort()).toEqual(['rolls back 1', 'throws 1', 'throws 2']);
  });

  test('MSG-08 an application exception commits and consumes, unless it asks for rollback or that was marked', async () => {
    const log = expect.stringContaining('no credit');
    expect(await deliverWith(() => raise(new Declined('no credit')))).toMatchObject({ ...CONSUMED, log });
    expect(await deliverWith(() => raise(new Conflict()))).toMatchObject(REDELIVERED);
    const markAndRaise = (context) => raise(new Declined(context.setRollbackOnly()));
    expect(await deliverWith(markAndRaise)).toMatchObject(REDELIVERED);
  });

  test('MSG-09 MSG-17 ten attempts, with a rising count and a doubling wait, end in a dead letter', async () => {
    const times = [];
    const Worker = listener({ queue: 'work' }, () => raise(new TypeError(`try\0 ${times.push(container.now())}`)));
    const { container, messaging, advance, logged } = await deploy(kind, [Worker]);
    const id = await messaging.send('work', { n: 1 }, { properties: { a: 1 }, group: 'g' });
    await advance('1 day');
    expect(Worker.messages.map(({ deliveryCount }) => deliveryCount - 1)).toEqual(range(10));
    const shares = range(9).map((n) => (times[n + 1] - times[n]) / (1000 * 2 ** n));
    expect(shares.filter((share) => share < 0.8 || share > 1)).toEqual([]);
    expect(new Set(shares).size).toBeGreaterThan(1);
    expect(await messaging.getDeadLetters('work')).toEqual([
      { id, body: { n: 1 }, properties: { a: 1 }, group: 'g', deliveryCount: 10, error: 'TypeError: try\ufffd 10' },
    ]);
    expect(logged('error')).toEqual([expect.stringContaining('now a dead letter of queue "work"')]);
  });

  test("MSG-17 a listener's policy beats the container's, field by field", async () => {
    const Worker = listener({ queue: 'work', retry: { attempts: 3 } }, () => raise('not an Error'));
    const defaults = { messageRetry: { attempts: 7, delay: '1 hour', factor: 1 } };
    const { messaging, advance } = await deploy(kind, [Worker], { defaults });
    await messaging.send('work', 1);
    await advance('1 hour');
    expect(Worker.messages).toHaveLength(2);
    await advance('1 day');
    expect(await messaging.getDeadLetters('work')).toMatchObject([{ deliveryCount: 3, error: 'not an Error' }]);
  });

  test('dead letters come in pages, and each can be redelivered once, even past its time to live', async () => {
    let broken = true;
    const Worker = listener({ queue: 'work', retry: { attempts: 1 } }, () => broken && fail());
    const { container, messaging, settle, advance } = await deploy(kind, [Worker]);
    const ids = await messaging.sendAll('work', range(5), { timeToLive: '1 minute' });
    await settle();
    await advance('1 hour');
    broken = false;
    await expect(container.transaction(() => messaging.redeliver(ids[0]).then(() => fail()))).rejects.toThrow('broken');

    const pages = [];
    for (let page; (page = await messaging.getDeadLetters('work', { limit: 2, after: page?.at(-1).id })).length;) {
      pages.push(page.map(({ body }) => body));
      await messaging.redeliver(page.at(-1).id);
    }
    await settle();
    expect(pages).toEqual([[0, 1], [2, 3], [4]]);
    expect(Worker.messages.slice(5)).toMatchObject([1, 3, 4].map((body) => ({ body, deliveryCount: 1 })));
    await expect(messaging.redeliver(ids[1])).rejects.toMatchObject(coded('NO_SUCH_MESSAGE'));
  });

  test('Hazard: a stored message that cannot be decoded alone becomes a dead letter, with its bytes', async () => {
    const Worker = listener({ queue: 'work', deliveryActive: false });
    const { messaging, db, workTable, settle } = await deploy(kind, [Worker]);
    const [, id] = await messaging.sendAll('work', ['before', 'damaged', 'after'], { group: 'g' });
    const bytes = Buffer.from([0xff, 0, 0x5b]);
    await db.query(`update ${workTable} set payload = $1 where id = $2`, [bytes, id]);
    await messaging.startDelivery(Worker);
    await settle();
    expect(Worker.bodies).toEqual(['before', 'after']);
    expect(await messaging.getDeadLetters('work')).toMatchObject([
      { id, body: bytes, error: expect.stringContaining('cannot be decoded') },
    ]);
  });

  test("a body that arrives against the schema or over the listener's limit is a dead letter at once", async () => {
    const work = queue('work', { schema: z.object({ seat: z.coerce.number() }) });
    const sender = await deploy(kind);
    await sender.messaging.sendAll('work', [{ seat: 'none' }, { seat: '12' }, { seat: 1, note: 'x'.repeat(2000) }]);
    const Worker = listener({ queue: work });
    const { messaging, advance } = await deploy(kind, [Worker], { store: sender.store, maxBodyBytes: 1000 });
    await advance('1 minute');
    expect(Worker.bodies).toEqual([{ seat: 12 }]);
    expect(await messaging.getDeadLetters(work)).toMatchObject([
      { body: { seat: 'none' }, deliveryCount: 1, error: expect.stringMatching(/schema: seat: /) },
      { body: expect.any(Buffer), deliveryCount: 1, error: expect.stringContaining('the limit is 1000') },
    ]);
  });

  test('a schema that throws on arrival is tried again', async () => {
    let checks = 0;
    const schema = slowSchema(async () => ++checks > 2 || fail('lookup is down'));
    const Worker = listener({ queue: queue('work', { schema }) });
    const { messaging, advance } = await deploy(kind, [Worker]);
    await messaging.send('work', 1);
    await advance('1 minute');
    expect(Worker.messages).toMatchObject([{ body: 1, deliveryCount: 3 }]);
  });

  test.each([1, 10])(
    'MSG-09 MSG-17 with %i attempts, a message that crashes the process is a dead letter and its neighbours are not',
    async (attempts) => {
      const store = await freshStore(kind);
      const Answers = listener({ queue: 'answers' });
      const { messaging } = await startNode(store, [Answers]);
      await messaging.sendAll('work', ['a', 'b', 'poison', 'c', 'd'], { replyTo: 'answers' });

      const lines = [];
      const finished = eventually(
        async () => {
          expect(Answers.bodies.toSorted()).toEqual(['a', 'b', 'c', 'd']);
          expect(await messaging.getDeadLetters('work')).toHaveLength(1);
        },
        { timeout: 55_000 },
      );
      for (let crashed = true; crashed;) {
        const worker = spawnProgram(FRAGILE, { args: [store, String(attempts)] });
        crashed = await Promise.race([worker.exited, finished]);
        if (crashed) expect(crashed.signal, worker.errorLines.join('\n')).toBe('SIGKILL');
        lines.push(...worker.lines);
      }
      expect(await messaging.getDeadLetters('work')).toMatchObject([
        { body: 'poison', error: expect.stringContaining('crashed') },
      ]);
      // Two crashes make it a suspect, and it takes a third to convict it.
      const expected = range(attempts === 1 ? 3 : 4).map((n) => `poison ${n + 1}`);
      expect(lines.filter((line) => line.startsWith('poison'))).toEqual(expected);
    },
  );

  test('MSG-17 a message handed back at stop uses up no attempt', async () => {
    const store = await freshStore(kind);
    const Stuck = listener({ queue: 'work', retry: { attempts: 1 } }, () => signal().promise);
    const first = await startNode(store, [Stuck]);
    await first.messaging.send('work', 'x');
    await eventually(() => expect(Stuck.bodies).toEqual(['x']));
    await first.container.stop({ timeout: 200 });

    const Worker = listener({ queue: 'work', retry: { attempts: 1 } });
    await startNode(store, [Worker]);
    await eventually(() => expect(Worker.messages).toMatchObject([{ body: 'x', deliveryCount: 1 }]), {
      timeout: 20_000,
    });
  });
});
