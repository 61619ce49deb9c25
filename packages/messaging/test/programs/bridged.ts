// Uses every part of the bridge, and stops when told to. It must then end by itself.
import { once } from 'node:events';
import { Container, MessageDriven, Messaging } from 'beanery';

const [store, broker, queue] = process.argv.slice(2);

@MessageDriven({ queue })
class Echo {
  async onMessage({ body }) {
    return body;
  }
}

const container = new Container({ store, broker, components: [Echo], logger: false });
await container.start();
console.log(await container.get(Messaging).request(queue, 'answered'));
await once(process.stdin, 'data');
process.stdin.destroy();
await container.get(Messaging).send(queue, 'never confirmed');
await container.stop({ timeout: '1s' });
console.log('stopped');
