// Faults of a node's process, each aimed at a moment of a transaction.
import { setTimeout as sleep } from 'node:timers/promises';
import { MOMENTS } from '../node/protocol.ts';
import { LEASE } from '../settings.ts';
import { STORES } from '../stores/testbed.ts';
import type { Fault } from './fault.ts';

export const kill: Fault = {
  name: 'kill',
  stores: STORES,
  target: 'node',
  copies: 2,
  inflict: ({ keeper, dice }) => keeper.spring({ action: 'kill', moment: dice.pick(MOMENTS) }),
};

export const freeze: Fault = {
  name: 'freeze',
  stores: STORES,
  target: 'node',
  copies: 3,
  async inflict({ keeper, dice }) {
    // A handler that has not yet written holds no connection for others to end, so only the fence can stop it.
    await keeper.spring({ action: 'freeze', moment: dice.pick(['begun', 'begun', ...MOMENTS]) });
    // Mostly until its work has been taken over, and at times only until about the end of its lease.
    await sleep(dice.chance(0.75) ? dice.between(1.5 * LEASE, 2 * LEASE) : dice.between(LEASE / 2, 1.5 * LEASE));
    keeper.wake();
  },
};

export const hang: Fault = {
  name: 'hang',
  stores: STORES,
  target: 'node',
  copies: 1,
  async inflict({ keeper, dice }) {
    const lasts = dice.between(LEASE, 2 * LEASE);
    await keeper.spring({ action: 'hang', moment: dice.pick(['begun', 'written']), lasts });
    await sleep(lasts);
  },
};
