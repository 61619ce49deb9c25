import { dedupe } from './dedupe.ts';
import { groups } from './groups.ts';
import { hostages } from './hostages.ts';
import { ownQueue } from './own-queue.ts';
import { poison } from './poison.ts';
import { queues } from './queues.ts';
import { replacedTimers } from './replaced-timers.ts';
import { requests } from './requests.ts';
import { timers } from './timers.ts';
import { topics } from './topics.ts';
import type { Workload } from './workload.ts';

export const WORKLOADS: readonly Workload[] = [
  queues,
  ownQueue,
  groups,
  dedupe,
  topics,
  requests,
  timers,
  replacedTimers,
  poison,
  hostages,
];
