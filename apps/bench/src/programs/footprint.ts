import assert from 'node:assert/strict';
import { measured, settledMemory, timed } from '../measuring/timing.ts';

const NIGHTLY = '0 2 * * *';

/** `start` runs an application of one service with one scheduled method, and gives how many schedules are set. */
const frameworks = {
  beanery: {
    load: () => import('beanery'),
    async start(store: string): Promise<number> {
      const { Container, Inject, Schedule, Singleton, TimerService } = await this.load();
      @Singleton
      class Reports {
        @Inject(TimerService) timers!: InstanceType<typeof TimerService>;

        @Schedule(NIGHTLY)
        async nightly(): Promise<void> {}

        async schedules(): Promise<number> {
          return (await this.timers.getTimers()).length;
        }
      }
      const container = new Container({ store, components: [Reports] });
      await container.start();
      return container.get(Reports).schedules();
    },
  },
  nest: {
    load: () => Promise.all([import('@nestjs/common'), import('@nestjs/core'), import('@nestjs/schedule')]),
    async start(): Promise<number> {
      const [{ Injectable, Module }, { NestFactory }, { Cron, ScheduleModule, SchedulerRegistry }] = await this.load();
      class Reports {
        async nightly(): Promise<void> {}
      }
      Cron(NIGHTLY)(Reports.prototype, 'nightly', Object.getOwnPropertyDescriptor(Reports.prototype, 'nightly')!);
      Injectable()(Reports);
      class Application {}
      Module({ imports: [ScheduleModule.forRoot()], providers: [Reports] })(Application);
      const context = await NestFactory.createApplicationContext(Application, { logger: ['error'] });
      return context.get(SchedulerRegistry).getCronJobs().size;
    },
  },
};

export default async function footprint({ using, url }: { using: keyof typeof frameworks; url: string }) {
  const importMs = await measured(() => timed(frameworks[using].load));
  assert.equal(await frameworks[using].start(url), 1, 'the schedule was not set');
  return { importMs, megabytes: await settledMemory() };
}
