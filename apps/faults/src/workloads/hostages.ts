// A singleton's timers, which share its lock. When one callback hangs for good, the others must fire on other nodes.
import { setTimeout as sleep } from 'node:timers/promises';
import { ComponentContext, Inject, Lock, Singleton, Timeout, type Timer, TimerService } from 'beanery';
import { checkNoneLost } from '../checks/items.ts';
import type { Actor } from '../node/actor.ts';
import { runOfTimer } from './components.ts';
import type { Body, Workload } from './workload.ts';

const workload = 'hostages';
const OWNER = 'Hostages';

interface Alarm extends Body {
  hangs: boolean;
}

function owner(actor: Actor) {
  @Singleton({ name: OWNER })
  class Hostages {
    @Inject(ComponentContext) context!: ComponentContext;
    @Inject(TimerService) timers!: TimerService;

    @Lock('NONE')
    async set(info: Alarm) {
      await this.timers.createSingleActionTimer(0, { info });
    }

    @Timeout
    async fire(timer: Timer<Alarm>) {
      const { item, hangs } = timer.getInfo();
      await actor.handle(this.context, runOfTimer(timer), async (tx) => {
        // In the sender's process only, or a timer that is handed on could take the lock on all three.
        if (hangs && actor.named(item)) await actor.hang(tx, item);
      });
    }
  }
  return Hostages;
}

function setAlarms(actor: Actor, count: number, hangs: boolean): Promise<boolean> {
  const sends = Array.from({ length: count }, () => actor.newItem());
  return actor.send({ workload, sends }, async () => {
    const hostages = actor.container.get<InstanceType<ReturnType<typeof owner>>>(OWNER);
    for (const item of sends) await hostages.set({ workload, item, hangs });
  });
}

export const hostages: Workload = {
  name: workload,
  pause: 600,
  components: (actor) => [owner(actor)],
  send: (actor) => setAlarms(actor, 1, false),
  async provoke(actor) {
    await setAlarms(actor, 3, true);
    // Another node may claim them all, and then this is tried again.
    await sleep(300);
    return actor.hasHung;
  },
  check: (history) => checkNoneLost(history, workload),
};
