import Sqlite from 'better-sqlite3';

/** From Node 24.19 on, collecting a database or a statement of better-sqlite3 12 can abort the process. */
const kept: object[] = [];

function keep<Native extends object>(native: Native): Native {
  kept.push(native);
  return native;
}

/** A connection to a store's URL or a path, past Beanery. Unlike better-sqlite3's own, it is safe on every Node. */
export function openSqlite(urlOrPath: string, options?: Sqlite.Options) {
  const db = keep(new Sqlite(urlOrPath.replace(/^sqlite:/, ''), options));
  const connection = {
    exec(sql: string) {
      db.exec(sql);
      return connection;
    },
    prepare: (sql: string): Sqlite.Statement => keep(db.prepare(sql)),
    close: () => void db.close(),
  };
  return connection;
}
