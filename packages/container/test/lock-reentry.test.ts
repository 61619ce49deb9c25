import { signal } from '@beanery/test-support';
import { AccessTimeout, Lock, Singleton } from 'beanery';
import { expect, test } from 'vitest';
import { codeOf, failureOf, started, turn } from './support.ts';

@Singleton
class Guarded {
  @Lock('READ') async read(work) {
    return work?.();
  }
  @Lock('READ') @AccessTimeout(0) async glance() {}
  async write(work) {
    return work?.();
  }
  @AccessTimeout('2s') async patient() {}
  @AccessTimeout(0) async impatient() {}
}

/** Calls that note when they enter, and stay inside until they are let go. */
async function scene() {
  const container = await started([Guarded]);
  const inside = [];
  const exits = {};
  const stay = (name) => async () => {
    inside.push(name);
    await (exits[name] ??= signal()).promise;
    inside.splice(inside.indexOf(name), 1);
  };
  const leave = async (...names) => {
    for (const name of names) (exits[name] ??= signal()).resolve();
    await turn();
  };
  return { container, bean: container.get(Guarded), inside, stay, leave };
}

test('LOCK-07 under a writer, a reader re-enters READ though a write of its own is queued', async () => {
  const { bean, inside, stay, leave } = await scene();
  const outer = bean.write(() =>
    bean.read(() => Promise.all([bean.read(stay('r1')), bean.write(stay('w')), bean.read(stay('r2'))])),
  );
  expect(inside).toEqual(['r1', 'r2']);
  await leave('r1', 'r2');
  expect(inside).toEqual(['w']);
  await leave('w');
  await outer;
});

test("LOCK-15 a writer's re-entries are served in order, so its readers cannot starve its writer", async () => {
  const { bean, inside, stay, leave } = await scene();
  const outer = bean.write(() => Promise.all([bean.read(stay('r1')), bean.write(stay('w')), bean.read(stay('r2'))]));
  for (const name of ['r1', 'w', 'r2']) {
    expect(inside).toEqual([name]);
    await leave(name);
  }
  await outer;
});

test('LOCK-16 a queued re-entry whose caller ends goes behind the outsiders that wait already', async () => {
  const { bean, inside, stay, leave } = await scene();
  const calls = [];
  const outer = bean.write(() => {
    calls.push(bean.write(stay('running')), bean.write(stay('queued')));
    return turn();
  });
  calls.push(bean.write(stay('outsider')));
  await outer;
  for (const name of ['running', 'outsider', 'queued']) {
    expect(inside).toEqual([name]);
    await leave(name);
  }
  await Promise.all(calls);
});

test('LOCK-15 a write that tries again after its timeout does not enter beside the writer that went first', async () => {
  const { container, bean } = await scene();
  const [upgrade, again] = [signal(), signal()];
  const events = [];
  const first = async () => {
    await upgrade.promise;
    await bean.write(async () => {
      events.push('first begins');
      await again.promise;
      // This waits for the other reader, which is no longer waiting to write.
      await bean.write();
      events.push('first ends');
    });
  };
  const second = async () => {
    await codeOf(bean.patient());
    again.resolve();
    await turn();
    // To be refused is as safe as to wait.
    await bean.write(() => events.push('second')).catch(({ code }) => expect(code).toBe('DEADLOCK'));
  };
  const outer = bean.write(() => Promise.all([bean.read(first), bean.read(second)]));
  upgrade.resolve();
  await container.advance('2s');
  await outer;
  expect(events.slice(0, 2)).toEqual(['first begins', 'first ends']);
});

test('LOCK-17 a refusal counts every holder in the way, readers that wait to write included', async () => {
  const { container, bean, stay, leave } = await scene();
  const glance = signal();
  let inner;
  const outer = bean.write(async () => {
    const readers = [bean.read(stay('reader')), bean.read(() => bean.write())];
    const queued = bean.write();
    inner = await glance.promise.then(() => failureOf(bean.glance()));
    await Promise.all([...readers, queued]);
  });
  await container.advance('3s');
  const outsider = await failureOf(bean.impatient());
  glance.resolve();
  await turn();
  await leave('reader');
  await outer;
  expect([outsider.message, inner.message]).toEqual([
    expect.stringContaining('has held it for 3 s, beside 2 more.'),
    expect.stringContaining('Guarded.read has held it for 3 s, beside 1 more.'),
  ]);
});
