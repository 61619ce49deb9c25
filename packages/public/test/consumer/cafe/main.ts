import { Container } from 'beanery';
import { Barista } from './components/barista.js';
import { ANNOUNCE } from './orders.js';

let announce!: (line: string) => void;
const announced = new Promise<string>((resolve) => (announce = resolve));

const container = new Container({
  scan: new URL('components', import.meta.url),
  providers: [{ provide: ANNOUNCE, useValue: announce }],
});
await container.start();
await container.get(Barista).brew({ drink: 'espresso', guest: 'Ada' }, '20ms');
console.log(await announced);
await container.stop();
