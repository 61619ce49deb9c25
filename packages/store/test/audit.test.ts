import { eventually, freshStore, STORES } from '@beanery/test-support';
import { MessageDriven, Stateful } from 'beanery';
import { describe, expect, test, vi } from 'vitest';
import { deploy, table } from './containers.ts';
import { MAIL, openNode } from './harness.ts';

describe.each(STORES)('the audit on %s', (kind) => {
  async function open() {
    const node = await openNode(await freshStore(kind), { lease: 300 });
    const sql = async (text, ...values) =>
      (
        await node.db.query(
          text.replace(/\{(\w+)\}/g, (_, name) => table(node.db, name)),
          values,
        )
      ).rows;
    return { ...node, sql };
  }

  test('frees a claim that the node no longer knows of, and its group goes on', async () => {
    const { store, add, collect, sql } = await open();
    await store.write([add(1, { group: 'g' }), add(2, { group: 'g' })]);
    await sql(
      "update {work} set state = 'claimed', node = $1, token = 0, attempts = 1 where state = 'ready'",
      store.nodeId,
    );
    const seen = collect();
    await eventually(() => expect(seen).toEqual([1, 2]));
  });

  test('frees the claims of a node that is gone, also of a kind that it does not know, and leaves those in hand', async () => {
    const { store, add, hold, sql } = await open();
    await store.write([add('held')]);
    const held = hold();
    await store.rest();
    await store.write([add('x', { id: 'x', lane: { kind: 'queue', name: 'other' } })]);
    await sql(
      "update {work} set kind = 'future', state = 'claimed', node = 'gone', token = 1, attempts = 1 where id = 'x'",
    );
    await sql("insert into {removed_claims} values ('gone', 1, 'y'), ($1, 0, 'z')", store.nodeId);
    await eventually(async () => {
      expect(await sql("select state, crashes from {work} where id = 'x'")).toEqual([{ state: 'ready', crashes: 1 }]);
      expect(await sql('select id from {removed_claims}')).toEqual([]);
    });
    await held[0].end({ type: 'done' });
    expect([held.length, await store.count(MAIL)]).toEqual([1, 0]);
  });

  test('gives up a slot that it had released, and puts back what the store has lost', async () => {
    const { store, sql } = await open();
    const onLost = vi.fn();
    await store.takeSlot('seats', 1, onLost);
    await store.write([{ type: 'put', entry: { kind: 'presence', name: 'me', value: {}, until: 'node' } }]);
    const entries = () => sql('select kind, name from {entries} order by kind');
    const before = await entries();
    await sql("update {entries} set name = 'from the backup'");
    await eventually(async () => expect(await entries()).toEqual(before));
    expect(onLost).not.toHaveBeenCalled();
  });

  test('a node whose store has gone back to before its subscription makes it again', async () => {
    const seen = [];
    @MessageDriven({ topic: 'news' })
    class Reader {
      onMessage({ body }) {
        seen.push(body);
      }
    }
    const { container, db, messaging } = await deploy(await freshStore(kind), { components: [Reader], lease: 500 });
    const [nodes, entries] = ['nodes', 'entries'].map((name) => table(db, name));
    await container.transaction(async () => {
      for (const name of [nodes, entries]) await db.query(`delete from ${name}`);
    });
    await eventually(async () =>
      expect((await db.query(`select name from ${entries} where kind = 'topic:news'`)).rows).toHaveLength(1),
    );
    await messaging.publish('news', 'after');
    await eventually(() => expect(seen).toEqual(['after']));
  });

  test.for([
    [1, 'NO_SUCH_COMPONENT'],
    [2, 'served'],
  ])(
    'with maxInstances %i, a session whose slot another node took meanwhile gives %s',
    async ([maxInstances, answer]) => {
      @Stateful({ maxInstances })
      class Licence {
        async use() {
          return 'served';
        }
      }
      const url = await freshStore(kind);
      const { container } = await deploy(url, { components: [Licence], lease: 500 });
      const heir = await openNode(url);
      const session = container.get(Licence);
      await session.use();
      const [nodes, entries] = ['nodes', 'entries'].map((name) => table(heir.db, name));
      await heir.inTransaction(async () => {
        await heir.db.query(`delete from ${nodes} where id <> $1`, [heir.store.nodeId]);
        await heir.db.query(`update ${entries} set node = $1, name = 'heir' where kind like 'slot:%'`, [
          heir.store.nodeId,
        ]);
      });
      await eventually(async () => expect((await heir.db.query(`select id from ${nodes}`)).rows).toHaveLength(2));
      await eventually(async () => expect(await session.use().catch(({ code }) => code)).toBe(answer));
      expect(await heir.store.entries('slot:stateful:Licence')).toHaveLength(maxInstances);
    },
  );
});
