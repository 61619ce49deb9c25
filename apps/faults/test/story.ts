import assert from 'node:assert/strict';
import { test } from 'node:test';
import { check } from '../src/checks/check.ts';
import { History } from '../src/history/history.ts';
import { NODES } from '../src/settings.ts';
import { WORKLOADS } from '../src/workloads/index.ts';

/** Writes a history by hand. Each entry takes a millisecond. */
class Story {
  entries = [];
  rows = [];
  work = [];
  time = 0;
  recovered = NODES;
  private names = 0;
  private readonly workload;

  constructor(workload) {
    this.workload = workload;
  }

  add(event) {
    this.entries.push({ time: ++this.time, ...event });
  }

  /** Begins a transaction. By default its `end` is reported as committed, and leaves its row if it writes one. */
  begin({ node = 1, process = `n${node}.1`, ...intent }) {
    const tx = `t${++this.names}`;
    const { writes = true } = intent;
    this.add({ type: 'begin', tx, node, process, workload: this.workload, sends: [], facts: {}, writes, ...intent });
    const end = ({ report = 'committed', row = writes && report === 'committed', facts = {} } = {}) => {
      this.add({ type: 'return', tx, facts });
      this.add({ type: 'end', tx, report });
      if (row) this.rows.push(tx);
      return tx;
    };
    return { tx, end };
  }

  send(items, intent = {}, ending = {}) {
    return this.begin({ sends: [items].flat(), ...intent }).end(ending);
  }

  handle(item, intent = {}, ending = {}) {
    return this.begin({ handles: item, delivery: 1, ...intent }).end(ending);
  }

  poison(item, process) {
    this.add({ type: 'poisoned', tx: this.begin({ handles: item, process }).tx });
    this.add({ type: 'exit', process });
  }

  kill(node, process) {
    const id = ++this.names;
    this.add({ type: 'fault', id, name: 'kill', node });
    this.add({ type: 'exit', process });
    this.add({ type: 'mended', id });
  }

  leave(item, state, deliveries = 1) {
    this.work.push({ workload: this.workload, item, state, deliveries, shown: state });
  }

  broken() {
    this.add({ type: 'calm' });
    for (const node of this.recovered) this.send([], { node, workload: 'probe' });
    const history = new History(this.entries, this);
    // The probe stands for every workload's last send, which would clutter each story.
    const workloads = WORKLOADS.map((workload) => ({ ...workload, name: 'probe' }));
    return [...new Set(check(history, workloads).map(({ rule }) => rule))];
  }
}

/** Declares tests of the checker, on histories of one workload. */
export function storiesOf(workload) {
  const judge = (title, rules, tell) =>
    test(`${workload}: ${title}`, () => {
      const story = new Story(workload);
      tell(story);
      assert.deepEqual(story.broken(), rules);
    });
  return {
    accepts: (title, tell) => judge(`accepts ${title}`, [], tell),
    rejects: (title, rule, tell) => judge(`rejects ${title}`, [rule], tell),
  };
}
