import { once } from 'node:events';
import { Container, Database, Inject, Schedule, Stateless, Timeout, TimerService } from 'beanery';

const [store, node, skew = '0'] = process.argv.slice(2);
const realNow = Date.now;
Date.now = () => realNow() + Number(skew);

@Stateless
class Owner {
  @Inject(TimerService) timers;
  @Inject(Database) db;

  @Schedule({ second: '*', minute: '*', hour: '*', missed: 'all', info: 'schedule' })
  async tick(timer) {
    await this.record(timer);
  }

  @Timeout
  async timeout(timer) {
    if (timer.getInfo() === 'stall') {
      console.log('stalling');
      await once(process.stdin, 'data');
    }
    await this.record(timer);
  }

  async record(timer) {
    const scheduled = timer.getScheduledTime().getTime();
    console.log(`ran ${timer.getInfo()} ${scheduled}`);
    await this.db.sql`insert into runs values (${node}, ${timer.getInfo()}, ${scheduled}, ${realNow()})`;
  }

  async plan() {
    await this.timers.createIntervalTimer('1s', 50, { info: 'interval', missed: 'all', repetitions: 30 });
  }
}

const logger = { debug() {}, info() {}, warn: console.log, error: console.log };
const container = new Container({ store, components: [Owner], lease: process.env.LEASE, logger });
await container.start();
if (node === 'slow') await container.get(Owner).plan();
console.log('ready');
