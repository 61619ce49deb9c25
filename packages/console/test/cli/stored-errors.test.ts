import { freshStore } from '@beanery/test-support';
import { Database } from 'beanery';
import { expect, test } from 'vitest';
import { startOffice } from '../operations/office.ts';
import { output } from './installed.ts';

test('a password that is in the stored text of an error is not shown', async () => {
  const store = await freshStore('sqlite');
  const office = await startOffice(store);
  const timer = await office.failTimer('lost');
  const [letter] = await office.failMail(['hello']);
  await office.container.get(Database).sql`update beanery_work set error = 'no mysql://shop:hunter2@db/shop'`;
  const commands = [['timers'], ['timers', 'show', timer, '--json'], ['queues', 'dead'], ['queues', 'show', letter]];
  for (const text of await Promise.all(commands.map((command) => output([...command, '--store', store])))) {
    expect(text).toContain('mysql://shop:***@db');
    expect(text).not.toContain('hunter2');
  }
});
