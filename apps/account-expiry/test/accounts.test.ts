import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { TestContainer } from 'beanery/testing';
import { Accounts } from '../src/accounts.ts';
import { type Notice, Postman, SendMail } from '../src/notices.ts';

const ADA = 'ada@example.com';

async function openAccount(t: TestContext) {
  const mail: string[] = [];
  const send = ({ text }: Notice) => mail.push(`${container.now().toISOString().slice(0, 10)} ${text}`);
  const container: TestContainer = new TestContainer({
    now: '2030-01-01T00:00:00Z',
    components: [Accounts, Postman],
    providers: [{ provide: SendMail, useValue: send }],
  });
  t.after(() => container.stop());
  await container.start();
  const accounts = container.get(Accounts);
  await accounts.open(ADA);
  return { container, accounts, mail };
}

test('an unused account is warned after 23 days and removed after 30', async (t) => {
  const { container, accounts, mail } = await openAccount(t);
  await container.advance('30 days');
  assert.deepEqual(mail, [
    '2030-01-24 Use your account soon, or it will be removed.',
    '2030-01-31 Your account has been removed.',
  ]);
  assert.deepEqual(await accounts.list(), []);
  await assert.rejects(accounts.use(ADA), /no account/);
});

test('each use starts the 30 days again', async (t) => {
  const { container, accounts } = await openAccount(t);
  await container.advance('29 days');
  await accounts.use(ADA);
  await container.advance('29 days');
  assert.deepEqual(await accounts.list(), [ADA]);
  await container.advance('1 day');
  assert.deepEqual(await accounts.list(), []);
});

test("an account's timers go when it goes", async (t) => {
  const { container, accounts, mail } = await openAccount(t);
  await accounts.close(ADA);
  assert.deepEqual(await accounts.timers.getTimers(), []);
  await container.advance('1 year');
  assert.deepEqual(mail, []);
});
