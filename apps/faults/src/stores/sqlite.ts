import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite, tempDir } from '@beanery/test-support';
import { SCHEMA, type SqliteTestbed } from './testbed.ts';

export function startSqliteTestbed(): SqliteTestbed {
  const path = join(tempDir(), 'store.db');
  const backup = `${path}.backup`;

  function using<T>(work: (db: ReturnType<typeof openSqlite>) => T): T {
    const db = openSqlite(path);
    try {
      return work(db);
    } finally {
      db.close();
    }
  }

  using((db) => db.exec(['pragma journal_mode = wal', ...SCHEMA].join(';')));
  return {
    kind: 'sqlite',
    urlFor: () => `sqlite:${path}`,
    workTable: 'beanery_work',
    query: async <Row>(sql: string) => using((db) => db.prepare(sql).all() as Row[]),
    backUp: async () => void using((db) => db.prepare('vacuum into ?').run(backup)),
    /** No process may have the file open. */
    async restore() {
      for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
      renameSync(backup, path);
    },
    async close() {},
  };
}
