import { connect } from '../measuring/database.ts';
import { countOf, type QueueOptions, type Sender } from './queue.ts';

/** The database's own limit: a prepared insert, committed alone, into a table with only its primary key. */
export async function open({ url }: QueueOptions): Promise<Sender> {
  const db = await connect(url);
  await db.run(`create table jobs (id ${db.dialect === 'sqlite' ? 'integer' : 'bigserial'} primary key, body text)`);
  const insert = db.prepare('insert into jobs (body) values (?)');
  return {
    send: (job) => insert(JSON.stringify(job)),
    unfinished: (limit) => db.number(countOf('jobs', limit)),
    close: db.close,
  };
}
