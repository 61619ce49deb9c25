import type { FastScripts } from '../driver/driver.ts';
import { leaseLost } from '../driver/failures.ts';
import { byToken } from '../statements/settle.ts';
import { DEFAULT_PRIORITY, toRow, WORK_COLUMNS, type WorkRow } from '../statements/rows.ts';
import { PAUSE } from './commit.ts';

const LIST = '(select value from json_each(?))';
const FINISH = `delete from beanery.work where node = ? and token = ? and seq in ${LIST}`;
const FINISH_REMOVED = `delete from beanery.removed_claims where node = ? and token = ? and id in ${LIST}`;
const ADD = `insert into beanery.work
  (app, id, kind, lane, state, priority, due_at, created_at, key, key_rule, holds_key, entity, grp, details, payload,
   expires_at)
  values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing`;

const IN_STATE = 'from beanery.work where kind = ? and app = ? and lane = ? and state = ?';
const NEXT_PRIORITY = `select priority ${IN_STATE} and priority < ? order by priority desc limit 1`;
const DUE = `select ${WORK_COLUMNS} ${IN_STATE} and priority = ? and due_at <= ? order by due_at, seq limit ?`;
const CLAIM = `update beanery.work set state = 'claimed', node = ?, token = ?, attempts = attempts + 1
  where seq in ${LIST}`;
const GIVE_UP_KEY = "update beanery.work set holds_key = null where seq = ? and key_rule = 'keep'";

export const SQLITE_SCRIPTS: FastScripts = {
  *write(writer, finished, added) {
    const { application, nodeId } = writer;
    for (const [token, fences] of byToken(finished)) {
      let left = fences.length - (yield { text: FINISH, values: [nodeId, token, listOf(fences, 'seq')] }).rowCount;
      if (left > 0) left -= (yield { text: FINISH_REMOVED, values: [nodeId, token, listOf(fences, 'id')] }).rowCount;
      if (left > 0) throw leaseLost();
    }
    const now = Math.floor(writer.now());
    for (const { work, details, onKey } of added) {
      const keyed = work.key !== undefined;
      const values = [
        application,
        work.id,
        work.lane.kind,
        work.lane.name,
        work.group === undefined ? 'ready' : 'blocked',
        work.priority ?? DEFAULT_PRIORITY,
        Math.ceil(work.dueAt),
        now,
        work.key ?? null,
        keyed ? onKey : null,
        keyed ? 1 : null,
        work.entity ?? null,
        work.group ?? null,
        details,
        work.payload,
        work.expiresAt === undefined ? null : Math.ceil(work.expiresAt),
      ];
      yield { text: ADD, values };
    }
  },

  *claim(writer, { lane, state, token, limit }) {
    const { application, nodeId } = writer;
    if ((yield { text: 'select 1 from beanery.nodes where id = ?', values: [nodeId] }).rowCount === 0) return [];
    const inState = [lane.kind, application, lane.name, state];
    const now = writer.now();
    let due: WorkRow[] = [];
    for (let priority = Infinity; due.length < limit;) {
      const [next] = (yield { text: NEXT_PRIORITY, values: [...inState, priority] }).rows as WorkRow[];
      if (!next) break;
      priority = next.priority;
      const { rows } = yield { text: DUE, values: [...inState, priority, now, limit - due.length], arrays: true };
      due = due.concat(rows.map(toRow));
    }
    if (due.length === 0) return due;
    yield { text: CLAIM, values: [nodeId, token, listOf(due, 'seq')] };
    for (const row of due) {
      row.attempts++;
      if (row.key !== null) yield { text: GIVE_UP_KEY, values: [row.seq] };
    }
    return due;
  },

  // The write lock covers every name.
  // eslint-disable-next-line require-yield
  *lock() {
    return true;
  },

  *pause() {
    yield PAUSE;
  },
};

function listOf<Row>(rows: readonly Row[], key: keyof Row): string {
  return JSON.stringify(rows.map((row) => row[key]));
}
