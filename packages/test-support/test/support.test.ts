import { existsSync } from 'node:fs';
import {
  eventually,
  freshStore,
  hasRabbit,
  onEnd,
  spawnProgram,
  startPostgres,
  startProxy,
  startRabbit,
  tempDir,
} from '@beanery/test-support';
import amqp from 'amqplib';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';

async function connect(url) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  onEnd(() => client.end());
  return client;
}

const rows = async (url, text) => (await (await connect(url)).query(text)).rows;

test('a folder outlasts the hooks of its test', () => {
  let directory;
  onTestFinished(() => expect(existsSync(directory)).toBe(true));
  directory = tempDir();
});

test('each PostgreSQL store is an empty database', async () => {
  await rows(await freshStore('postgres'), 'create table beans (n int)');
  await expect(rows(await freshStore('postgres'), 'table beans')).rejects.toThrow('does not exist');
});

test('a private PostgreSQL keeps its address and rows through a restart', async () => {
  const server = await startPostgres();
  await rows(server.url, 'create table beans as select 1 as n');
  await server.stop();
  await expect(connect(server.url)).rejects.toThrow('ECONNREFUSED');
  await server.start();
  expect(await rows(server.url, 'table beans')).toEqual([{ n: 1 }]);
});

test('a killed test run leaves no server and no folder', async () => {
  const owner = spawnProgram(new URL('programs/owner.ts', import.meta.url));
  const { url, directory } = JSON.parse(await owner.waitForLine('postgres://'));
  owner.kill('SIGKILL');
  await eventually(() => expect(existsSync(directory)).toBe(false));
  await expect(connect(url)).rejects.toThrow('ECONNREFUSED');
});

test('the proxy delivers a COMMIT and loses its answer', async () => {
  const url = await freshStore('postgres');
  const proxy = await startProxy(url);
  const client = await connect(proxy.url);
  await client.query('begin; create table beans as select 1 as n');
  const cut = proxy.cutAfter(/commit/i);
  await expect(client.query('commit')).rejects.toThrow(/terminated|ECONNRESET/);
  await cut;
  expect(await rows(url, 'table beans')).toEqual([{ n: 1 }]);
});

test('a frozen proxy holds traffic until it thaws, and a cut drops it', async () => {
  const url = await freshStore('postgres');
  const proxy = await startProxy(url);
  const client = await connect(proxy.url);
  proxy.freeze();
  const held = client.query('create table beans (n int)');
  await expect(rows(url, 'table beans')).rejects.toThrow('does not exist');
  proxy.thaw();
  await held;
  proxy.cut();
  await expect(client.query('table beans')).rejects.toThrow(/terminated|ECONNRESET|EPIPE/);
  expect(await rows(proxy.url, 'table beans')).toEqual([]);
});

test('a program reads lines, imports the source from any folder, and shows why it ended', async () => {
  const program = spawnProgram(new URL('programs/echo.ts', import.meta.url), { cwd: tempDir() });
  program.send('2s');
  expect(await program.waitForLine(/ms$/)).toBe('2000 ms');
  program.send('soon');
  await expect(program.waitForLine('never printed')).rejects.toThrow('which is no duration');
  expect(await program.exited).toEqual({ code: 1, signal: null });
});

test.skipIf(!hasRabbit)(
  'a private RabbitMQ keeps a durable queue through a restart',
  { timeout: 180_000 },
  async () => {
    const broker = await startRabbit();
    const before = await amqp.connect(broker.url);
    await (await before.createChannel()).assertQueue('beans', { durable: true });
    await before.close();
    await broker.restart();
    const after = await amqp.connect(broker.url);
    expect(await (await after.createChannel()).checkQueue('beans')).toMatchObject({ queue: 'beans' });
    await after.close();
  },
);
