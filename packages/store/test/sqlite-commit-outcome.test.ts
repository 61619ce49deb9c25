import { freshStore, onEnd, openSqlite } from '@beanery/test-support';
import { expect, test, vi } from 'vitest';
import { deploy, failureOf } from './containers.ts';

test.for([
  ['SQLITE_IOERR_FSYNC', 'TRANSACTION_IN_DOUBT'],
  ['SQLITE_IOERR_WRITE', 'TRANSACTION_ROLLED_BACK'],
  ['SQLITE_FULL', 'TRANSACTION_ROLLED_BACK'],
])('a commit that fails with %s gives %s', async ([code, reported]) => {
  const url = await freshStore('sqlite');
  const app = await deploy(url);
  const statements = Object.getPrototypeOf(openSqlite(url).prepare('select 1'));
  const { run } = statements;
  const disk = vi.spyOn(statements, 'run').mockImplementation(function (...values) {
    if (this.source === 'commit') throw Object.assign(new Error('disk I/O error'), { code });
    return run.apply(this, values);
  });
  onEnd(() => disk.mockRestore());
  expect(await failureOf(app.runner.required(() => app.insert('a')))).toMatchObject({ code: reported });
});
