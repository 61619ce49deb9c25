// Declares a durable subscription, and never finishes starting.
import { Container, MessageDriven, PostConstruct, Singleton } from 'beanery';

@MessageDriven({ topic: 'news' })
class Added {
  async onMessage() {}
}

@Singleton
class Stuck {
  @PostConstruct
  async init() {
    console.log('starting');
    await new Promise(() => setInterval(() => {}, 1000));
  }
}

await new Container({ store: process.argv[2], components: [Added, Stuck], lease: '1s', logger: false }).start();
