import { eventually, freshStore, startProxy } from '@beanery/test-support';
import { MessageDriven } from 'beanery';
import { describe, expect, test } from 'vitest';
import { deploy, failureOf } from '../containers.ts';
import { COMMIT, connect, createRole, databaseOf, reach, ROUTES, warningsOf } from './support.ts';

describe.each(ROUTES)('%s', (route) => {
  test.for([
    ['SET LOCAL ROLE', (role) => `set local role ${role}`],
    ['set_config', (role) => `select set_config('role', '${role}', true)`],
    ['a function', (role) => `select become('${role}')`],
  ])("after %s, messages commit and the application's triggers keep its role", async ([, become]) => {
    const url = await freshStore('postgres');
    const { name } = await createRole(url);
    const app = await deploy(await reach(url, route), { postgres: { poolSize: 1 } });
    await (
      await connect(url)
    )(`
      create table orders (n integer);
      grant all on orders, items to public;
      create function become(text) returns text language sql as $$ select set_config('role', $1, true) $$;
      create function note() returns trigger language plpgsql as $$
        begin insert into items values (new.n || ' ' || current_user); return null; end $$;
      create constraint trigger note after insert on orders initially deferred for each row execute function note()`);
    for (const [n, options] of [{}, { group: 'a' }].entries()) {
      await app.runner.required(async () => {
        await app.db.query(become(name));
        await app.db.sql`insert into orders values (${n})`;
        await app.messaging.send('mail', n, options);
      });
    }
    expect([await app.items(), await app.stored()]).toEqual([[`0 ${name}`, `1 ${name}`], 2]);
    expect(await app.db.sql`select current_user`).toEqual([{ current_user: 'postgres' }]);
  });
});

test('the role that the URL sets is the one that the store returns to', async () => {
  const url = await freshStore('postgres');
  const [login, owner, tenant] = [await createRole(url), await createRole(url), await createRole(url)];
  await (
    await connect(url)
  )(`
    alter role ${login.name} noinherit;
    grant ${owner.name}, ${tenant.name} to ${login.name};
    grant create on database ${databaseOf(url)} to ${owner.name}`);
  const app = await deploy(`${login.url}?options=-c%20role%3D${owner.name}`);
  await app.runner.required(() =>
    app.db.query(`set local role ${tenant.name}`).then(() => app.messaging.send('mail', 1)),
  );
  expect(await app.stored()).toBe(1);
});

test('a silent connection is found and ended where the URL sets another role', async () => {
  const url = await freshStore('postgres');
  const [login, owner] = [await createRole(url), await createRole(url)];
  const admin = await connect(url);
  await admin(`grant ${owner.name} to ${login.name}; grant create on database ${databaseOf(url)} to ${owner.name}`);
  const proxy = await startProxy(`${login.url}?options=-c%20role%3D${owner.name}`);
  const app = await deploy(proxy.url, { lease: 3000 });
  const lost = app.runner.required(() => app.insert('a').then(() => void proxy.silence(COMMIT)));
  expect(await failureOf(lost)).toMatchObject({ code: 'TRANSACTION_ROLLED_BACK' });
  await app.insert('a');
});

test('a role without rights is told GRANTs that are enough', async () => {
  const url = await freshStore('postgres');
  const admin = await connect(url);
  await admin('alter default privileges revoke execute on functions from public');
  await (await deploy(url)).container.stop();
  await admin('drop table items');
  const role = await createRole(url, 'Plain "app"');
  const { message } = await failureOf(deploy(role.url));
  await admin(/grant .*;/.exec(message)[0]);

  @MessageDriven({ queue: 'mail' })
  class Mailer {
    onMessage() {}
  }
  const app = await deploy(role.url, { components: [Mailer] });
  await app.messaging.sendAll('mail', [1, 2], { group: 'a' });
  await eventually(async () => expect(await app.stored()).toBe(0));
  await app.container.stop();
  expect(warningsOf(app)).toEqual([]);
});

test('a role that may not create the store is told how to have it made', async () => {
  const role = await createRole(await freshStore('postgres'));
  expect((await failureOf(deploy(role.url))).message).toContain(`beanery migrate --grants ${role.name}`);
});

test('a role named beanery is warned once, until its search path is set', async () => {
  const url = await freshStore('postgres');
  const role = await createRole(url, 'beanery');
  const admin = await connect(url);
  await admin(`grant create on database ${databaseOf(url)} to beanery`);
  const warnings = warningsOf(await deploy(role.url));
  expect(warnings).toHaveLength(1);
  await admin(/alter role .*;/.exec(warnings[0].message)[0]);
  expect(warningsOf(await deploy(role.url))).toEqual([]);
});
