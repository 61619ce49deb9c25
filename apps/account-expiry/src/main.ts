import { setTimeout as sleep } from 'node:timers/promises';
import { Container } from 'beanery';
import { Accounts } from './accounts.ts';
import { type Notice, Postman, SendMail } from './notices.ts';

/** Sped up: a day lasts 200 ms. */
const DAY = 200;
const say = (text: string) => console.log(`day ${Math.round((Date.now() - began) / DAY)}: ${text}`);

const container = new Container({
  store: 'sqlite::memory:',
  components: [Accounts, Postman],
  providers: [{ provide: SendMail, useValue: ({ to, text }: Notice) => say(`mail to ${to}: ${text}`) }],
  config: { accounts: { warnAfter: `${23 * DAY}ms`, removeAfter: `${30 * DAY}ms` } },
});
await container.start();
const began = Date.now();
const accounts = container.get(Accounts);

for (const name of ['ada', 'bob', 'eve']) await accounts.open(`${name}@example.com`);
say('ada, bob and eve open accounts');
await sleep(10 * DAY);
await accounts.close('eve@example.com');
say('eve closes hers');
await sleep(15 * DAY);
await accounts.use('ada@example.com');
say('ada uses hers');
await sleep(10 * DAY);
say(`left: ${(await accounts.list()).join(', ')}`);
await container.stop();
