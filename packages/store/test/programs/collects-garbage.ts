import { setTimeout as sleep } from 'node:timers/promises';
import { Container, Database } from 'beanery';

// The collection that does harm is one that Node starts between two tasks, so the loop must go idle.
let litter = [];
for (let round = 0; round < 300; round++) {
  const container = new Container({ store: 'sqlite::memory:' });
  await container.start();
  await container.get(Database).query(`select ${round}`);
  await container.stop();
  litter = Array.from({ length: 100_000 }, (_, index) => ({ index }));
  await sleep(1);
}
console.log(litter.length);
