import { eventually, STORES } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { deploy, fail, listener, range } from './support.ts';

describe.each(STORES)('expiry on %s', (kind) => {
  async function switchedOff(options?, handle?) {
    const Worker = listener({ queue: 'work', deliveryActive: false, ...options }, handle);
    const node = await deploy(kind, [Worker]);
    const delivered = async () => (await node.messaging.startDelivery(Worker), await node.settle(), Worker.bodies);
    return { ...node, Worker, delivered };
  }

  test('an expired message does not stand in for a new one', async () => {
    const { messaging, advance, delivered } = await switchedOff();
    await messaging.send('work', 'old', { dedupeKey: 'k', timeToLive: '1m' });
    await advance('1m');
    await messaging.send('work', 'new', { dedupeKey: 'k' });
    await messaging.send('work', 'newer', { dedupeKey: 'k' });
    expect(await delivered()).toEqual(['new']);
  });

  test('nor does one that a node of format 1 sent', async () => {
    const { messaging, advance, delivered, db, workTable } = await switchedOff();
    await messaging.send('work', 'old', { dedupeKey: 'k', timeToLive: '1m' });
    await messaging.send('work', 'extended', { dedupeKey: 'l', timeToLive: '3m' });
    await db.query(`update ${workTable} set expires_at = null`);
    await advance('2m');
    await messaging.send('work', 'new', { dedupeKey: 'k' });
    await messaging.send('work', 'dropped', { dedupeKey: 'l' });
    await advance('2m');
    expect(await delivered()).toEqual(['extended', 'new']);
  });

  test('nor does one that will expire during its delay', async () => {
    const { messaging, advance, delivered } = await switchedOff();
    await messaging.send('work', 'never', { dedupeKey: 'k', delay: '1h', timeToLive: '1m' });
    await messaging.send('work', 'in an hour', { dedupeKey: 'k', delay: '1h' });
    await advance('59m');
    expect(await delivered()).toEqual([]);
    await advance('1m');
    expect(await delivered()).toEqual(['in an hour']);
  });

  test.for([
    ['1h', 'apart', ['first']],
    [0, 'apart', ['first']],
    ['2m', 'apart', []],
    ['1h', 'in one commit', ['first']],
  ])('a message lasts as long as one that was dropped for it: %s, sent %s', async ([timeToLive, how, expected]) => {
    const { container, messaging, advance, delivered } = await switchedOff();
    const send = async () => {
      await messaging.send('work', 'first', { dedupeKey: 'k', timeToLive: '1m' });
      await messaging.send('work', 'second', { dedupeKey: 'k', timeToLive });
    };
    await (how === 'apart' ? send() : container.transaction(send));
    await advance('30m');
    expect(await delivered()).toEqual(expected);
  });

  test('a redelivered dead letter no longer expires', async () => {
    const { messaging, advance, delivered, Worker } = await switchedOff(
      { retry: { attempts: 1 } },
      () => Worker.bodies.length > 1 || fail(),
    );
    const id = await messaging.send('work', 'x', { timeToLive: '1h' });
    await delivered();
    await messaging.stopDelivery(Worker);
    await messaging.redeliver(id);
    await advance('2h');
    expect(await delivered()).toEqual(['x', 'x']);
  });

  test('expired messages are swept with no listener, and their groups move on; dead letters stay', async () => {
    const { container, messaging, store, delivered } = await switchedOff({ retry: { attempts: 1 } }, () => fail());
    await messaging.send('work', 'dead', { timeToLive: 1000 });
    await delivered();
    await messaging.sendAll('prices', range(2500), { timeToLive: 1000, group: 'g' });
    await messaging.send('prices', 'lasting', { group: 'g' });
    await messaging.send('prices', 'not yet', { timeToLive: '1h' });
    await container.stop();
    const { db, workTable } = await deploy(kind, [], { store, now: new Date(+container.now() + 1000) });
    await eventually(async () => {
      const { rows } = await db.query(`select state from ${workTable} order by seq`);
      expect(rows.map(({ state }) => state)).toEqual(['failed', 'ready', 'ready']);
    });
  });
});
