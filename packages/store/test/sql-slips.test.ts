import { freshStore, STORES } from '@beanery/test-support';
import { describe, expect, test } from 'vitest';
import { deploy, failureOf } from './containers.ts';

describe.each(STORES)('%s', (kind) => {
  const deployed = async () => {
    const app = await deploy(await freshStore(kind));
    await app.insert('a');
    return app;
  };

  test('a value in quotes is refused, where it would match nothing', async () => {
    const { db } = await deployed();
    const error = await failureOf(db.sql`select name from items where name <> ${'b'} and name like '%${'a'}%'`);
    expect(error).toMatchObject(
      kind === 'sqlite'
        ? { code: 'INVALID_ARGUMENT', message: expect.stringContaining('$2 stands in quotes') }
        : { code: 'SQL_FAILED' },
    );
  });

  test('quotes in comments, in names and around other text are no slip', async () => {
    const { db } = await deployed();
    const rows = await db.sql`select name as "it's" -- isn't
      from items /* nor's this */ where name = ${'a'} and name <> 'o''clock' and name <> ${'b'} and name <> ''`;
    expect(rows).toEqual([{ "it's": 'a' }]);
  });

  test('an array as the list of an IN is refused, with SQL that works', async () => {
    const { db } = await deployed();
    const among = (list) => db.sql`select name from items where name IN ( ${list} )`;
    expect(await among('a')).toEqual([{ name: 'a' }]);
    expect(await failureOf(among(['a']))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(kind === 'sqlite' ? 'json_each' : '= any('),
    });
    const mended =
      kind === 'sqlite'
        ? db.sql`select name from items where name in (select value from json_each(${['a', 'b']}))`
        : db.sql`select name from items where name = any(${['a', 'b']})`;
    expect(await mended).toEqual([{ name: 'a' }]);
  });
});
