import { setTimeout as sleep } from 'node:timers/promises';
import { Container } from 'beanery';
import { ReportQueue, Say } from './report-queue.ts';

const say = (line: string) => console.log(`${new Date().toLocaleTimeString()}  ${line}`);

// Sped up: a check every second, and 3.5 seconds for a report.
const container = new Container({
  store: 'sqlite::memory:',
  components: [ReportQueue],
  providers: [{ provide: Say, useValue: say }],
  config: { reports: { check: '* * * * * *', takes: '3.5s' } },
});
await container.start();

const reports = container.get(ReportQueue);
await reports.ask('sales');
await reports.ask('stock');
while ((await reports.waiting()).length > 0) await sleep(200);
await container.stop();
