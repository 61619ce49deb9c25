import { eventually, freshStore, seededRandom, spawnProgram } from '@beanery/test-support';
import { MessageDriven } from 'beanery';
import { expect, test } from 'vitest';
import { deploy, start } from './support.ts';

const program = (name, ...args) =>
  spawnProgram(new URL(`programs/${name}.ts`, import.meta.url), { args: args.map(String) });
const numbersIn = (lines, word) => lines.filter((line) => line.startsWith(word)).map((line) => +line.split(' ')[1]);

test(
  'TIMER-21 through 20 or more kills, each of 2,000 acknowledged timers fires, never early, and sends one message',
  { timeout: 900_000 },
  async () => {
    const store = await freshStore('sqlite');
    const random = seededRandom(21);
    const acknowledged = [];
    let kills = 0;
    let firedBeforeAKill = 0;
    while (kills < 20 || acknowledged.length < 2000) {
      // Each life has numbers of its own, since one that was not acknowledged may still have been stored.
      const first = kills * 1000;
      const life = program('crashing', store, first, first + 200);
      await life.waitForLine(new RegExp(`^acknowledged ${first + 40 + Math.floor(random() * 120)}$`));
      life.kill('SIGKILL');
      expect(await life.exited).toMatchObject({ signal: 'SIGKILL' });
      acknowledged.push(...numbersIn(life.lines, 'acknowledged'));
      firedBeforeAKill += numbersIn(life.lines, 'firing').length;
      kills++;
    }
    expect(firedBeforeAKill).toBeGreaterThan(0);

    const last = program('crashing', store, 0, 0);
    const observer = await deploy({ real: true, store, owner: 'Observer' });
    const allFired = async () => expect(await observer.timers.getAllTimers({ limit: 1 })).toEqual([]);
    await eventually(allFired, { timeout: 120_000 });
    last.kill('SIGKILL');

    const messages = [];
    @MessageDriven({ queue: 'fired' })
    class Listener {
      onMessage({ body }) {
        messages.push(body);
      }
    }
    await (await start({ store, now: new Date(Date.now() + 1000), components: [Listener] })).container.settle();
    const numbers = new Set(messages.map(({ number }) => number));
    expect(numbers.size).toBe(messages.length);
    expect(acknowledged.filter((number) => !numbers.has(number))).toEqual([]);
    expect(messages.filter(({ late }) => late < 0)).toEqual([]);
  },
);

test('TIMER-25 a timer that kills its process each time ends up failed', async () => {
  const store = await freshStore('sqlite');
  const { container, timers } = await deploy({ store, now: new Date(0) });
  await timers.createTimer('1m', 'poison');
  await container.stop();
  const lives = [];
  while (lives.length < 5 && lives.at(-1)?.code !== 0) {
    const life = program('poisoned', store);
    lives.push({ ...(await life.exited), lines: life.lines });
  }
  expect(lives).toMatchObject([
    { signal: 'SIGKILL' },
    { signal: 'SIGKILL' },
    { signal: 'SIGKILL' },
    { code: 0, lines: ['The process ended while the callback was running.'] },
  ]);
});
