// Appends each message's step to its group's row. Fails on a seeded choice of them, and dies in a handler when told to.
import { writeSync } from 'node:fs';
import { Container, Database, Inject, MessageDriven } from 'beanery';
import { seededRandom } from '../../../test-support/src/seeded-random.ts';

const [store, seed] = process.argv.slice(2);
let doomed = false;
process.stdin.on('data', () => (doomed = true));

@MessageDriven({ queue: 'steps', retry: { attempts: 20, delay: 5 } })
class Stepper {
  @Inject(Database) db;

  async onMessage({ body, group, deliveryCount }) {
    await this.db.sql`update progress set steps = steps || ${String(body)} where name = ${group}`;
    if (doomed) {
      writeSync(1, 'dying\n');
      process.kill(process.pid, 'SIGKILL');
    }
    const luck = seededRandom(Number(seed) + Number(group.slice(1)) * 1000 + body * 50 + deliveryCount)();
    console.log(luck < 0.15 ? 'failing' : 'handled');
    if (luck < 0.15) throw new Error('Unlucky');
  }
}

await new Container({ store, components: [Stepper], lease: '2s', logger: false }).start();
console.log('started');
