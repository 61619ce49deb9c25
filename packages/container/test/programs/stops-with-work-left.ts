import {
  AccessTimeout,
  Container,
  Database,
  Inject,
  MessageDriven,
  Schedule,
  Singleton,
  Stateful,
  TimeLimit,
  TransactionTimeout,
} from 'beanery';

@Singleton
class Stuck {
  @Inject(Database) db;

  @TimeLimit('1 hour')
  @TransactionTimeout('1 hour')
  @AccessTimeout('1 hour')
  async hang() {
    await this.db.sql`select 1`;
    await new Promise(() => {});
  }

  @Schedule('@yearly') async stored() {}
  @Schedule('@yearly', { persistent: false }) async inMemory() {}
}

@MessageDriven({ queue: 'idle' })
class Idle {
  async onMessage() {}
}

@Stateful
class Cart {
  async add() {}
}

const container = new Container({ components: [Stuck, Idle, Cart], logger: false });
await container.start();
await container.get(Cart).add();
for (let calls = 0; calls < 2; calls++)
  container
    .get(Stuck)
    .hang()
    .catch(() => {});
await container.stop({ timeout: 50 });
console.log('stopped');
