import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container, Inject, Messaging, Stateless, Timeout, TimerService } from 'beanery';

const [store, from, to] = process.argv.slice(2);
const say = (line) => writeSync(1, `${line}\n`);

@Stateless
class Owner {
  @Inject(TimerService) timers;
  @Inject(Messaging) messaging;

  async set(number) {
    const due = Date.now() + ((number * 37) % 200);
    await this.timers.createSingleActionTimer(new Date(due), { info: { number, due }, retry: { attempts: 100 } });
  }

  @Timeout
  async fire(timer) {
    const { number, due } = timer.getInfo();
    await this.messaging.send('fired', { number, late: Date.now() - due });
    await sleep(number % 5);
    say(`firing ${number}`);
  }
}

const container = new Container({ store, components: [Owner], lease: '500ms', logger: false });
await container.start();
say('ready');
let next = Number(from);
const create = async () => {
  while (next < Number(to)) {
    const number = next++;
    await container.get(Owner).set(number);
    say(`acknowledged ${number}`);
    await sleep(10);
  }
};
await Promise.all([create(), create(), create(), create()]);
