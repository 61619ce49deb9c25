import { cut, cutBehindPooler, cutCommits, cutOff, partition, silence } from './connections.ts';
import { readOnly, restart, stepBack, writeLock } from './database.ts';
import type { Fault } from './fault.ts';
import { freeze, hang, kill } from './processes.ts';
import { hangForGood, poison } from './provocations.ts';

export const FAULTS: readonly Fault[] = [
  kill,
  freeze,
  hang,
  hangForGood,
  poison,
  cut,
  cutCommits,
  cutOff,
  cutBehindPooler,
  partition,
  silence,
  restart,
  readOnly,
  writeLock,
  stepBack,
];
