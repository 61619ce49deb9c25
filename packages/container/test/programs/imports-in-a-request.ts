import { AsyncLocalStorage } from 'node:async_hooks';

const tenant = new AsyncLocalStorage();
const { Container, MessageDriven, Messaging } = await tenant.run('ada', () => import('beanery'));

@MessageDriven({ queue: 'work' })
class Worker {
  async onMessage() {
    return tenant.getStore() ?? 'nobody';
  }
}

const container = new Container({ components: [Worker], store: 'sqlite::memory:' });
await container.start();
console.log(`handled as ${await container.get(Messaging).request('work', 1)}`);
await container.stop();
