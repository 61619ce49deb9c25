// Has a non-durable subscription that takes nothing, and a request that nobody has answered, until it is killed.
import { Container, MessageDriven, Messaging } from 'beanery';

@MessageDriven({ topic: 'news', durable: false, deliveryActive: false })
class Idle {
  async onMessage() {}
}

const container = new Container({ store: process.argv[2], components: [Idle], lease: '1s' });
await container.start();
await container.get(Messaging).request('questions', 'anyone?', { timeout: -1 });
