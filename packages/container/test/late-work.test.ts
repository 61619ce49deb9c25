import { freshStore, signal, STORES } from '@beanery/test-support';
import {
  ComponentContext,
  Database,
  Inject,
  MessageDriven,
  Messaging,
  Singleton,
  Stateless,
  Timeout,
  TimerService,
} from 'beanery';
import { createKysely } from 'beanery/kysely';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { codeOf, collectUntil, failureOf, started, turn } from './support.ts';

@Stateless
class Tx {
  @Inject(TimerService) timers;
  @Inject(ComponentContext) context;
  async run(work) {
    return work(this);
  }
  async child(work) {
    return work(this);
  }
  plain(work) {
    return work(this);
  }
  @Timeout async fire() {}
}

@Singleton
class Desk {
  async run(work) {
    return work?.();
  }
}

async function scene(kind) {
  const received = [];
  @MessageDriven({ queue: 'work' })
  class Worker {
    async onMessage({ body }) {
      received.push(body);
    }
  }
  const container = await started([Tx, Desk, Worker], { store: await freshStore(kind) });
  const [db, tx, messaging] = [container.get(Database), container.get(Tx), container.get(Messaging)];
  await db.sql`create table notes (id integer primary key)`;
  const write = (id) => db.sql`insert into notes values (${id})`;
  const effects = async () => {
    await container.settle();
    const rows = await db.sql`select id from notes where id > 2`;
    return rows.length + received.length + (await tx.run(({ timers }) => timers.getTimers())).length;
  };
  return { container, db, tx, messaging, write, effects };
}

describe.each(STORES)('on %s', (kind) => {
  const LATE = {
    SQL: ({ write }) => write(3),
    'a send': ({ messaging }) => messaging.send('work', 1),
    'a grouped send': ({ messaging }) => messaging.send('work', 1, { group: 'a' }),
    'a timer': (_, { timers }) => timers.createSingleActionTimer('1h'),
    'a REQUIRED call': ({ tx, write }) => tx.child(() => write(3)),
    "an ORM's transaction": ({ db }) =>
      createKysely(db)
        .transaction()
        .execute((t) => sql`insert into notes values (3)`.execute(t)),
  };

  test.each(Object.keys(LATE))('TX-19 %s that comes during a commit shares its outcome', async (what) => {
    const things = await scene(kind);
    const { tx, write, effects } = things;
    const attempt = async (second) => {
      let late;
      const owner = tx.run((self) => {
        late = write(1)
          .then(() => LATE[what](things, self))
          .then(
            () => 'done',
            ({ code }) => code,
          );
        // Enough statements that the commit is still under way when the late work comes.
        for (let i = 0; i < 10; i++) void things.db.sql`select 1`;
        write(second).catch(() => {});
      });
      return [
        await owner.then(
          () => 'committed',
          ({ code }) => code,
        ),
        await late,
        await effects(),
      ];
    };
    expect(await attempt(1)).toEqual(['TRANSACTION_ROLLED_BACK', 'TRANSACTION_ENDED', 0]);
    expect(await attempt(2)).toEqual(['committed', 'done', 1]);
  });
});

test.each([
  ['after its call has ended', (next) => setImmediate(next)],
  ['while its call is still running', (next) => next()],
])('TX-19 a loop that re-arms itself %s recovers from a rollback', async (_, rearm) => {
  const { tx, write } = await scene('sqlite');
  const outcomes = [];
  const done = signal();
  const round = (n) => {
    const work = async () => {
      await turn();
      try {
        if (n === 1) throw Object.assign(new Error('once'), { code: 'THREW' });
        await write(n);
      } finally {
        if (n < 8) rearm(() => round(n + 1));
      }
    };
    outcomes.push(
      tx.run(work).then(
        () => 'ok',
        ({ code }) => code,
      ),
    );
    if (n === 8) done.resolve();
  };
  round(1);
  await done.promise;
  const all = await Promise.all(outcomes);
  expect([...all.slice(0, 2), ...all.slice(-4)]).toEqual(['THREW', 'TRANSACTION_ENDED', 'ok', 'ok', 'ok', 'ok']);
});

test('TX-19 the first generation is refused however deep its calls go', async () => {
  const { tx, write, effects } = await scene('sqlite');
  let late;
  const go = signal();
  await failureOf(
    tx.run(() => {
      late = go.promise.then(async () => {
        await tx.child(() => {});
        await tx.child(async () => {
          await tx.child(() => {});
          await tx.child(() => write(3));
        });
      });
      throw new Error('boom');
    }),
  );
  go.resolve();
  expect([await codeOf(late), await effects()]).toEqual(['TRANSACTION_ENDED', 0]);
});

test("a method that writes after its caller's commit warns once, and one that only reads does not", async () => {
  const { container, db, tx, write, messaging } = await scene('sqlite');
  const unawaited = async (work) => {
    const go = signal();
    let child;
    await tx.run(() => void (child = tx.child(() => go.promise.then(work))));
    go.resolve();
    await child;
  };
  await unawaited(() => db.sql`select * from notes`);
  await unawaited(() => container.transaction(() => write(1)));
  expect(container.logged('warn')).toEqual([]);
  await unawaited(() => tx.run(() => messaging.send('work', 1)));
  expect(container.logged('warn')).toHaveLength(1);
  await unawaited(() => write(2));
  expect(container.logged('warn')).toEqual([
    expect.stringMatching(/^Tx\.child writes with no transaction.*Tx\.run.*@Asynchronous/),
  ]);
});

describe("a commit that waits for SQLite's write lock", () => {
  /** The holder of the write lock calls Desk, while work of a transaction that is committing uses Desk too. */
  async function contest(lateWork) {
    const things = await scene('sqlite');
    const { container, tx, write, messaging } = things;
    const desk = container.get(Desk);
    const [written, committing, waiting] = [signal(), signal(), signal()];
    const holder = tx.run(async () => {
      await write(1);
      written.resolve();
      await waiting.promise;
      await desk.run();
    });
    await written.promise;
    let late;
    const owner = tx.run(async () => {
      await messaging.send('work', 1);
      late = lateWork(desk, committing.promise, things);
    });
    await turn();
    committing.resolve();
    await turn();
    waiting.resolve();
    const ended = await Promise.allSettled([holder, owner, late]);
    return ended.map(({ reason }) => reason?.code ?? 'ok');
  }

  test('is not held up by a late call, which gives up its lock', async () => {
    expect(await contest((desk, committing) => committing.then(() => desk.run()))).toEqual(['ok', 'ok', 'ok']);
  });

  test('lets a late read go ahead', async () => {
    const read = (desk, committing, { db }) => desk.run(() => committing.then(() => db.sql`select 1`));
    expect(await contest(read)).toEqual(['ok', 'ok', 'ok']);
  });

  test('gives DEADLOCK, and no hang, where a running method holds that lock', async () => {
    const late = (desk, committing, { write }) => desk.run(() => committing.then(() => write(2)));
    expect(await contest(late)).toEqual(['DEADLOCK', 'ok', 'ok']);
  });
});

test('a chain of calls that start one another keeps none of its past', async () => {
  const { tx } = await scene('sqlite');
  const [reached, end] = [signal(), signal()];
  let first;
  const round = (n) =>
    tx.run(async ({ context }) => {
      const { signal: aborted } = context;
      if (n === 2) first = new WeakRef(aborted);
      await turn();
      if (n < 10) return void round(n + 1);
      reached.resolve();
      await end.promise;
    });
  await round(1);
  await reached.promise;
  await collectUntil(() => first.deref() === undefined);
  end.resolve();
  expect(first.deref()).toBeUndefined();
});

test('TX-19 a slow branch two levels down is still refused after the branch above it has failed', async () => {
  const { container, tx, write, effects } = await scene('sqlite');
  const [failed, branchEnded] = [signal(), signal()];
  const desk = container.get(Desk);
  let branch, slow;
  const order = container.transaction(async () => {
    branch = tx.run(async () => {
      await failed.promise;
      slow = tx.child(() => branchEnded.promise.then(() => desk.run(() => write(3))));
      await Promise.all([slow, write(4)]);
    });
    throw new Error('declined');
  });
  await failureOf(order);
  failed.resolve();
  await failureOf(branch);
  branchEnded.resolve();
  expect([await codeOf(slow), await effects()]).toEqual(['TRANSACTION_ENDED', 0]);
});

test('TX-19 a method that is not known to return a promise has its own transaction after the commit', async () => {
  const { tx, write, effects } = await scene('sqlite');
  let late;
  const failing = () => write(3).then(() => Promise.reject(new Error('boom')));
  await tx.run(() => void (late = failureOf(write(1).then(() => tx.plain(failing)))));
  expect([(await late).message, await effects()]).toEqual(['boom', 0]);
});

test('LOCK-14 calls that wait for a commit keep their turn', async () => {
  const { container, tx, messaging } = await scene('sqlite');
  const desk = container.get(Desk);
  const order = [];
  const calls = [];
  const owner = tx.run(async () => {
    await messaging.send('work', 1);
    for (const n of [1, 2, 3]) calls.push(desk.run(async () => order.push(await n)));
  });
  while (calls.length < 3) await undefined;
  await Promise.all([owner, ...calls, desk.run(() => order.push('outside'))]);
  expect(order).toEqual([1, 2, 3, 'outside']);
});
