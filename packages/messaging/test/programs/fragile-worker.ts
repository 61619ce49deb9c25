// Dies whenever it handles the body "poison", while the other messages of its claim are still running.
import { writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Container, MessageDriven } from 'beanery';

@MessageDriven({ queue: 'work', retry: { attempts: Number(process.argv[3]), delay: 5 } })
class Fragile {
  async onMessage({ body, deliveryCount }) {
    writeSync(1, `${body} ${deliveryCount}\n`);
    await setTimeout(body === 'poison' ? 20 : 60);
    if (body === 'poison') process.kill(process.pid, 'SIGKILL');
    return body;
  }
}

await new Container({ store: process.argv[2], components: [Fragile], lease: '1s', logger: false }).start();
