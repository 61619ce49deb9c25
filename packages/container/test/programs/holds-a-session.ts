import { Container, Stateful } from 'beanery';

@Stateful({ maxInstances: 1 })
class Cart {
  async add() {}
}

const container = new Container({ components: [Cart], store: process.argv[2], lease: '3s' });
await container.start();
await container.get(Cart).add();
console.log('holding');
process.stdin.resume();
