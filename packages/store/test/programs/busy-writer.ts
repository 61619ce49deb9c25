// Passes SQLite's write lock from one transaction straight to the next, until it is killed.
import { Container, Database } from 'beanery';

const container = new Container({ store: process.argv[2], components: [], logger: false });
await container.start();
const db = container.get(Database);
await db.sql`create table turns (n integer)`;

async function write() {
  await db.sql`insert into turns values (1)`;
  const until = performance.now() + 20;
  while (performance.now() < until) await new Promise(setImmediate);
}

async function writeForEver() {
  for (;;) await container.transaction(write);
}

for (let writer = 0; writer < 4; writer++) void writeForEver();
await container.transaction(write);
console.log('busy');
