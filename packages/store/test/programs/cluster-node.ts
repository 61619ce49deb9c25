import { createInterface } from 'node:readline';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Container, Database, Inject, MessageDriven, Messaging, Stateless, Timeout, TimerService } from 'beanery';

/**
 * One node of a test's cluster. Its handlers write a row each to `effects`, which has no key, so a double would show.
 * A job whose name starts with `held` waits for the line `go` first; `held-after` waits after it has written.
 * After the line `hold`, every job waits for `go`.
 */
const [store, lease, skew = '0'] = process.argv.slice(2);
const realNow = Date.now;
Date.now = () => realNow() + Number(skew);

const lines = createInterface({ input: process.stdin });
const go = new Promise((resolve) => lines.on('line', (line) => line === 'go' && resolve(line)));
let holdsAll = false;
lines.on('line', (line) => line.startsWith('{') || (holdsAll = line === 'hold'));
const retry = { attempts: 1000, delay: 50, maxDelay: 500 };

async function perform(db, job) {
  const write = () => db.sql`insert into effects values (${job}, ${process.pid}, ${realNow()})`;
  if (!job.startsWith('held') && !holdsAll) {
    // So that a freeze finds handlers that have begun and hold no lock.
    await sleep(1);
    return void (await write());
  }
  if (job === 'held-after') await write();
  console.log(`holding ${job}`);
  await go;
  if (job !== 'held-after') await write();
}

@Stateless
class Reminders {
  @Inject(Database) db;
  @Inject(TimerService) timers;

  async create(jobs, delay) {
    for (const info of jobs) {
      await this.timers.createSingleActionTimer(delay, { info, retry });
      // Thousands in one turn would keep the heartbeat waiting.
      await nextTurn();
    }
  }

  @Timeout
  async remind(timer) {
    await perform(this.db, timer.getInfo());
  }
}

@MessageDriven({ queue: 'jobs', retry })
class Worker {
  @Inject(Database) db;

  async onMessage(message) {
    await perform(this.db, message.body);
  }
}

const log = (line) => console.log(`log: ${line.split('\n')[0]}`);
const logger = { debug() {}, info: log, warn: log, error: log };
const container = new Container({ components: [Reminders, Worker], store, lease: Number(lease), logger });
await container.start();

lines.on('line', async (line) => {
  if (!line.startsWith('{')) return;
  const { timers = [], delay = 0, messages = [] } = JSON.parse(line);
  await container.transaction(async () => {
    await container.get(Reminders).create(timers, delay);
    await container.get(Messaging).sendAll('jobs', messages);
  });
  console.log('created');
});
console.log('ready');
