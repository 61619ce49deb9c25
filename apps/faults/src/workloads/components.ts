import {
  type Class,
  ComponentContext,
  Inject,
  type Message,
  MessageDriven,
  Stateless,
  Timeout,
  type Timer,
  TimerService,
} from 'beanery';
import type { Actor, Run } from '../node/actor.ts';
import type { Body } from './workload.ts';

type ListenerOptions = Parameters<typeof MessageDriven>[0];

/** A listener's class, for a function. */
export function listener<B extends Body>(
  options: ListenerOptions & { name: string },
  onMessage: (message: Message<B>, context: ComponentContext) => Promise<unknown>,
): Class {
  @MessageDriven({ concurrency: 4, ...options })
  class Listener {
    @Inject(ComponentContext) context!: ComponentContext;

    onMessage(message: Message<B>) {
      return onMessage(message, this.context);
    }
  }
  return Listener;
}

/** The class of a component that owns timers, for a function. */
export function timerOwner<B extends Body>(
  name: string,
  onTimeout: (timer: Timer<B>, context: ComponentContext) => Promise<unknown>,
): Class {
  @Stateless({ name })
  class Owner {
    @Inject(ComponentContext) context!: ComponentContext;
    @Inject(TimerService) timers!: TimerService;

    async lend(work: (timers: TimerService) => Promise<unknown>) {
      await work(this.timers);
    }

    @Timeout
    async fire(timer: Timer<B>) {
      await onTimeout(timer, this.context);
    }
  }
  return Owner;
}

/** Runs `work` with the timers of the `timerOwner` of that name. */
export function withTimers(
  actor: Actor,
  name: string,
  work: (timers: TimerService) => Promise<unknown>,
): Promise<void> {
  return actor.container.get<{ lend(given: typeof work): Promise<void> }>(name).lend(work);
}

export function runOfMessage({ body, deliveryCount }: Message<Body>): Run {
  return { workload: body.workload, handles: body.item, delivery: deliveryCount };
}

export function runOfTimer(timer: Timer<Body>): Run {
  const { workload, item } = timer.getInfo();
  return { workload, handles: item, delivery: timer.getAttempt() };
}
