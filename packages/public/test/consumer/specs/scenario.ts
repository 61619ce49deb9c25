import assert from 'node:assert/strict';
import { TestContainer } from 'beanery/testing';
import { Barista } from '../cafe/components/barista.js';
import { Waiter } from '../cafe/components/waiter.js';
import { ANNOUNCE } from '../cafe/orders.js';

export async function coldBrewTakesTwelveHours() {
  const lines: string[] = [];
  const container = new TestContainer({
    components: [Barista, Waiter],
    providers: [{ provide: ANNOUNCE, useValue: (line: string) => lines.push(line) }],
  });
  await container.start();
  await container.get(Barista).brew({ drink: 'cold brew', guest: 'Ada' }, '12 hours');
  await container.advance('11 hours');
  assert.deepEqual(lines, []);
  await container.advance('1 hour');
  assert.deepEqual(lines, ['served cold brew to Ada']);
  await container.stop();
}
