import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Container, Inject, PreDestroy, Remove, RequestScoped, Singleton, Stateful } from 'beanery';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
let destroyed = 0;

@RequestScoped
class Caller {
  async touch() {}
  @PreDestroy destroy() {
    destroyed++;
  }
}

@Stateful
class Cart {
  @Remove async checkOut() {}
  async add() {}
  @PreDestroy destroy() {
    destroyed++;
  }
}

@Singleton
class Shop {
  @Inject(Caller) caller;
  async serve() {
    await this.caller.touch();
  }
}

const container = new Container({ components: [Caller, Cart, Shop], store: 'sqlite::memory:' });
await container.start();

async function heapAfter(rounds) {
  for (let round = 0; round < rounds; round++) {
    await container.runInRequest(() => container.get(Shop).serve());
    const cart = container.get(Cart);
    await cart.add();
    await cart.checkOut();
  }
  await setImmediate();
  collect();
  return process.memoryUsage().heapUsed;
}

const before = await heapAfter(2000);
destroyed = 0;
const after = await heapAfter(100_000);
console.log(JSON.stringify({ destroyed, bytesEach: (after - before) / 100_000 }));
await container.stop();
