import { migrationsOf } from '@beanery/store';
import { eventually, freshStore, onEnd } from '@beanery/test-support';
import { expect, test, vi } from 'vitest';
import { deploy, failureOf } from '../containers.ts';
import { connect, OTHERS, warningsOf } from './support.ts';

/** A working node, and then a release that has one more format, which changes two tables. */
async function beforeUpgrade() {
  const url = await freshStore('postgres');
  const old = await deploy(url);
  const migrations = migrationsOf('postgres');
  const format = migrations.length + 1;
  migrations.push(`alter table beanery.work add column later text; alter table beanery.nodes add column later text;
    insert into beanery.format values (${format}, 0)`);
  onEnd(() => migrations.pop());
  const isUpgraded = async () => (await old.db.sql`select from beanery.format where version = ${format}`).length === 1;
  return { url, old, isUpgraded };
}

test('an upgrade waits for a long transaction without holding up the nodes that work', async () => {
  const { url, old, isUpgraded } = await beforeUpgrade();
  const [backup, admin] = [await connect(url), await connect(url)];
  await backup('begin; select from beanery.work');
  const logger = { debug() {}, info() {}, warn: vi.fn(), error: vi.fn() };
  const upgrading = deploy(url, { logger });
  await eventually(async () => expect(await admin(`select ${OTHERS} and wait_event = 'relation'`)).not.toEqual([]));
  await old.messaging.send('mail', 1);
  await eventually(() => expect(logger.warn).toHaveBeenCalledWith(expect.stringContaining('a long transaction')));
  // A migration that kept its lock on this table while it waited would deadlock here.
  await backup('select from beanery.nodes; commit');
  await upgrading;
  expect([await isUpgraded(), await old.stored(), warningsOf(old)]).toEqual([true, 1, []]);
});

test('an upgrade that never gets its locks fails the start, and changes nothing', async () => {
  const { url, isUpgraded } = await beforeUpgrade();
  await (
    await connect(url)
  )('begin; select from beanery.work');
  const now = performance.now.bind(performance);
  const stopwatch = vi.spyOn(performance, 'now');
  onEnd(() => stopwatch.mockRestore());
  const warn = () => stopwatch.mockImplementation(() => now() + 120_000);
  const { message } = await failureOf(deploy(url, { logger: { debug() {}, info() {}, warn, error() {} } }));
  expect([message, await isUpgraded()]).toEqual([expect.stringContaining('Start again when it has ended'), false]);
});
