// Faults of the network between a node and PostgreSQL, or between PgBouncer and PostgreSQL.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dice } from '../dice.ts';
import { LEASE } from '../settings.ts';
import type { Network } from '../stores/network.ts';
import type { PostgresTestbed } from '../stores/testbed.ts';
import type { Fault } from './fault.ts';

const stores = ['postgres', 'pgbouncer'] as const;

/** A node asks for the outcome of an unanswered commit for about 5 s. */
const LONGER_THAN_INQUIRY = 6500;

/* oxlint-disable no-control-regex -- PostgreSQL's messages are binary. */
/** The server's answer to a COMMIT. */
const COMMITTED = /COMMIT\0/;
/** Its answer to anything that leaves no transaction open, such as a statement that commits by itself. */
const IDLE = /Z\0\0\0\x05I$/;
/* oxlint-enable no-control-regex */

/** The server commits, but the client's connection is reset before it hears so. */
async function loseAnswers(network: Network, dice: Dice): Promise<void> {
  for (let volley = 0; volley < 4; volley++) {
    const reset = await network.catchAnswers(dice.pick([COMMITTED, COMMITTED, IDLE]), sleep(200));
    reset();
    await sleep(100);
  }
}

/** The same, and the server then stays out of reach for longer than the client tries to find the outcome out. */
async function loseOutcomes(network: Network): Promise<void> {
  const reset = await network.catchAnswers(COMMITTED, sleep(400));
  network.refusing = true;
  reset();
  network.cut();
  await sleep(LONGER_THAN_INQUIRY);
  network.refusing = false;
}

export const cut: Fault<PostgresTestbed> = {
  name: 'cut',
  stores,
  target: 'node',
  copies: 1,
  async inflict({ testbed, node, dice }) {
    for (let cuts = dice.between(1, 4); cuts > 0; cuts--) {
      testbed.networkOf(node).cut();
      await sleep(dice.between(20, 300));
    }
  },
};

export const cutCommits: Fault<PostgresTestbed> = {
  name: 'cut-commits',
  stores,
  target: 'node',
  copies: 1,
  inflict: ({ testbed, node, dice }) => loseAnswers(testbed.networkOf(node), dice),
};

export const cutOff: Fault<PostgresTestbed> = {
  name: 'cut-off',
  stores,
  target: 'node',
  copies: 2,
  inflict: ({ testbed, node }) => loseOutcomes(testbed.networkOf(node)),
};

export const cutBehindPooler: Fault<PostgresTestbed> = {
  name: 'cut-behind-pooler',
  stores: ['pgbouncer'],
  target: 'database',
  copies: 1,
  inflict: ({ testbed, dice }) => loseAnswers(testbed.poolerNetwork!, dice),
};

export const partition: Fault<PostgresTestbed> = {
  name: 'partition',
  stores,
  target: 'node',
  copies: 1,
  async inflict({ testbed, node, dice }) {
    const heal = testbed.networkOf(node).partition();
    await sleep(dice.between(LEASE / 2, 2 * LEASE));
    heal();
  },
};

export const silence: Fault<PostgresTestbed> = {
  name: 'silence',
  stores,
  target: 'node',
  copies: 1,
  async inflict({ testbed, node, dice }) {
    const network = testbed.networkOf(node);
    // Where only committing connections go silent, the heartbeat goes on and no other node steps in.
    if (dice.chance(0.5)) await network.catchAnswers(COMMITTED, sleep(200));
    else network.silence();
  },
};
