import { freshStore, hasRabbit, spawnProgram, startRabbit, STORES } from '@beanery/test-support';
import { expect, test, vi } from 'vitest';

// Each test starts several processes in turn.
vi.setConfig({ testTimeout: 180_000 });

const PROGRAM = new URL('programs/traced.ts', import.meta.url);

/** Runs a part of the application until it has ended the named span, and gives its spans. */
async function runUntil(span, ...args) {
  const program = spawnProgram(PROGRAM, { args });
  await program.waitForLine(`"name":"${span}"`);
  program.send('stop');
  expect(await program.exited).toMatchObject({ code: 0 });
  return program.lines.map((line) => JSON.parse(line));
}

function expectOneTrace(spans) {
  const ancestry = [];
  let span = spans.find(({ name }) => name === 'timer Reminders');
  for (; span; span = spans.find(({ spanId }) => spanId === span.parent)) ancestry.unshift(span);
  expect(ancestry.map(({ part, name }) => `${part}: ${name}`)).toEqual([
    'caller: Checkout.place',
    'caller: send orders',
    'listener: process orders',
    'listener: Reminders.plan',
    'timer: timer Reminders',
  ]);
  expect(new Set(spans.map(({ traceId }) => traceId)).size).toBe(1);
}

test.each(STORES)(
  'one trace runs from a call through a message to a timer, in three processes, on %s',
  async (kind) => {
    const store = await freshStore(kind);
    const before = await Promise.all([
      runUntil('Checkout.place', 'caller', store),
      runUntil('process orders', 'listener', store),
    ]);
    expectOneTrace([...before.flat(), ...(await runUntil('timer Reminders', 'timer', store))]);
  },
);

test.skipIf(!hasRabbit)('the trace also crosses RabbitMQ, between processes that share no store', async () => {
  const [{ url: broker }, theirs, ours] = await Promise.all([
    startRabbit(),
    freshStore('sqlite'),
    freshStore('sqlite'),
  ]);
  // The caller stays until the message has arrived, since its outbox is in a store of its own.
  const caller = spawnProgram(PROGRAM, { args: ['caller', theirs, broker] });
  const delivered = await runUntil('process orders', 'listener', ours, broker);
  const fired = await runUntil('timer Reminders', 'timer', ours);
  expectOneTrace([...caller.lines.map((line) => JSON.parse(line)), ...delivered, ...fired]);
});
