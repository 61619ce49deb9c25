const json = (value: object) => `${JSON.stringify(value, undefined, 2)}\n`;

/** The files of a new project, by path. `beanery` and `tsx` are what its manifest depends on. */
export function starterProject({ name, beanery, tsx }: Record<'name' | 'beanery' | 'tsx', string>) {
  return {
    'package.json': json({
      name,
      private: true,
      type: 'module',
      scripts: {
        start: 'beanery run src',
        check: 'tsc && beanery check src',
        test: 'node --import tsx --test test/*.test.ts',
      },
      dependencies: { beanery },
      devDependencies: { '@types/node': '^20.19.0', tsx, typescript: '^6.0.0' },
    }),
    'tsconfig.json': json({
      compilerOptions: {
        target: 'ES2022',
        module: 'NodeNext',
        types: ['node'],
        strict: true,
        skipLibCheck: true,
        allowImportingTsExtensions: true,
        noEmit: true,
      },
      include: ['src', 'test'],
    }),
    '.gitignore': 'node_modules/\n.beanery/\n',
    'README.md': readme(name),
    'src/orders.ts': ORDERS,
    'src/counter.ts': COUNTER,
    'src/barista.ts': BARISTA,
    'src/machine.ts': MACHINE,
    'test/cafe.test.ts': TEST,
  };
}

const readme = (name: string) => `# ${name}

A small Beanery application. The counter takes an order every five seconds and sends it to a queue.
The barista listens to that queue, and the machine sets a timer for each drink.

| Command | Does |
|---|---|
| \`npm start\` | Runs it until Ctrl-C. Timers and messages are kept in \`.beanery/\`, and survive a restart. |
| \`npm start -- --dashboard\` | Serves the dashboard too. |
| \`npm test\` | Tests it on a clock that the test moves. |
| \`npm run check\` | Checks the types and the wiring. |
| \`npx beanery timers\` | Shows what fires next. |

Each decorated class that a file in \`src/\` exports is deployed.
`;

const ORDERS = `import { queue } from 'beanery';

export interface Order {
  drink: string;
}

export const orders = queue<Order>('orders');
`;

const COUNTER = `import { Inject, Messaging, Schedule, Singleton } from 'beanery';
import { orders } from './orders.ts';

@Singleton
export class Counter {
  @Inject(Messaging) messaging!: Messaging;

  async order(drink: string) {
    await this.messaging.send(orders, { drink });
    console.log(\`Ordered: \${drink}\`);
  }

  @Schedule({ second: '*/5', minute: '*', hour: '*' })
  async serveRegular() {
    await this.order('espresso');
  }
}
`;

const MACHINE = `import { Inject, Singleton, Timeout, type Timer, TimerService } from 'beanery';

@Singleton
export class Machine {
  @Inject(TimerService) timers!: TimerService;
  private readonly poured: string[] = [];

  async brew(drink: string) {
    await this.timers.createSingleActionTimer('2s', { info: drink });
  }

  @Timeout
  async pour(timer: Timer<string>) {
    this.poured.push(timer.getInfo());
    console.log(\`Ready: \${timer.getInfo()}\`);
  }

  async drinksPoured() {
    return [...this.poured];
  }
}
`;

const BARISTA = `import { Inject, type Message, MessageDriven } from 'beanery';
import { Machine } from './machine.ts';
import { type Order, orders } from './orders.ts';

@MessageDriven({ queue: orders })
export class Barista {
  @Inject(Machine) machine!: Machine;

  // Taking the message and setting the timer commit together, or not at all.
  async onMessage({ body }: Message<Order>) {
    await this.machine.brew(body.drink);
  }
}
`;

const TEST = `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TestContainer } from 'beanery/testing';
import { Barista } from '../src/barista.ts';
import { Counter } from '../src/counter.ts';
import { Machine } from '../src/machine.ts';

test('an order is ready after two seconds', async (t) => {
  const container = new TestContainer({ components: [Counter, Barista, Machine], now: '2030-01-01T09:00:01Z' });
  t.after(() => container.stop());
  await container.start();

  await container.get(Counter).order('latte');
  await container.advance('1s');
  assert.deepEqual(await container.get(Machine).drinksPoured(), []);

  await container.advance('1s');
  assert.deepEqual(await container.get(Machine).drinksPoured(), ['latte']);
});
`;
