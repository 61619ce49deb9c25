// Faults that a workload sends as work.
import { STORES } from '../stores/testbed.ts';
import type { Fault } from './fault.ts';

function provocation(name: string, workload: string): Fault {
  return {
    name,
    stores: STORES,
    target: 'workload',
    copies: 1,
    inflict: async ({ keeper }) => keeper.tell({ type: 'provoke', workload }),
  };
}

export const poison = provocation('poison', 'poison');
export const hangForGood = provocation('hang-for-good', 'hostages');
