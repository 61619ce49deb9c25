import { Container } from 'beanery';
import { OnRing, TimerSession } from './timer-session.ts';

let rung = false;
function onRing(setAt: Date) {
  rung = true;
  console.log(`Ring! This timer was set at ${setAt.toLocaleTimeString()}.`);
}

const container = new Container({ components: [TimerSession], providers: [{ provide: OnRing, useValue: onRing }] });
await container.start();

const session = container.get(TimerSession);
const timer = (await session.pending()) ?? (rung ? undefined : await session.set());
if (timer && timer.getTimeRemaining() > 0) {
  console.log(`The timer rings at ${timer.getNextTimeout().toLocaleTimeString()}. Try Ctrl-C, then start me again.`);
}

while (await session.pending()) await new Promise((resolve) => setTimeout(resolve, 200));
await container.stop();
