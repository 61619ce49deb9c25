import { IllegalStateError, InvalidArgumentError, printable, show } from '@beanery/core';
import { openDirect } from '../direct.ts';
import type { Driver } from '../driver/driver.ts';
import { run, type Script } from '../driver/script.ts';
import { locate } from '../location.ts';
import type { Connection } from '../sqlite/connection.ts';
import type { SqliteDriver } from '../sqlite/sqlite-driver.ts';
import { type CopyRules, type Counts, copyRows, survey } from './copy-rows.ts';
import { listApplications, listNodes } from './facts.ts';

export interface CopyOptions extends CopyRules {
  readonly from: string;
  readonly to: string;
  /** Default: every application in the source. */
  readonly application?: string;
  /** Asked before copying an application whose source has changed since it was last copied. It rejects to refuse. */
  confirmAgain(application: string): Promise<void>;
  onProgress(application: string, done: number, total: number): void;
}

export interface CopyResult {
  /** `skipped` were in the target already, by id, key or schedule. */
  applications: (Counts & { application: string; copiedBefore: boolean })[];
  /** The source's other tables, which are not copied. */
  otherTables: string[];
}

/** The entry that a finished copy leaves in the target, named after what the source then held. */
const COPIED = 'copied-from-sqlite';
const NOTHING: Counts = { timers: 0, messages: 0, entries: 0, skipped: 0 };

/**
 * Copies each application from SQLite to PostgreSQL in one transaction, so an interruption leaves nothing of it.
 * A copy that has finished is not made twice, since the target's nodes may have done that work by now.
 */
export async function copyStore(options: CopyOptions): Promise<CopyResult> {
  if (locate(options.from).type !== 'file' || locate(options.to).type !== 'postgres') {
    throw new InvalidArgumentError('A store is copied from a SQLite file (sqlite:PATH) to PostgreSQL (postgres://…).');
  }
  const source = (await openDirect({
    url: options.from,
    application: '',
    migrate: false,
    asItIs: true,
  })) as SqliteDriver;
  let target: Driver | undefined;
  try {
    const names = choose(await source.read(listApplications()), options.application);
    await refuseLiveNodes(source, names, 'source');
    target = await openDirect({ url: options.to, application: '', migrate: true });
    await refuseLiveNodes(target, names, 'target');
    // All that follows reads one state of the source.
    source.reader.command('begin');
    const applications: CopyResult['applications'] = [];
    for (const application of names) {
      const counts = await copyApplication(source.reader, target, application, options);
      applications.push({ application, copiedBefore: !counts, ...(counts ?? NOTHING) });
    }
    return { applications, otherTables: source.reader.run(otherTables()) };
  } finally {
    await Promise.all([source.close(), target?.close()]);
  }
}

async function copyApplication(source: Connection, target: Driver, application: string, options: CopyOptions) {
  const { total, fingerprint } = source.run(survey(application));
  const { rows: earlier } = await target.read(
    run<{ name: string }>('select name from beanery.entries where kind = $2 and app = $1', application, COPIED),
  );
  if (earlier.some(({ name }) => name === fingerprint)) return undefined;
  if (earlier.length > 0) await options.confirmAgain(application);
  return target.transact(function* () {
    // A second copy that runs at the same time waits here, and then finds the entry.
    const { rowCount } = yield* run(
      "insert into beanery.entries (app, kind, name, value) values ($1, $2, $3, '{}') on conflict do nothing",
      application,
      COPIED,
      fingerprint,
    );
    if (rowCount === 0) return undefined;
    return yield* copyRows(source, application, options, (done) => options.onProgress(application, done, total));
  });
}

function choose(held: string[], application: string | undefined): string[] {
  if (application === undefined) return held;
  if (held.includes(application)) return [application];
  throw new InvalidArgumentError(
    `The source holds nothing of the application ${show(application)}. It holds ${held.map(show).join(', ') || 'none'}.`,
  );
}

async function refuseLiveNodes(driver: Driver, applications: string[], side: string): Promise<void> {
  for (const application of applications) {
    const live = (await driver.read(listNodes(application))).filter((node) => node.live);
    if (live.length === 0) continue;
    const nodes = live.map(({ host, pid }) => `process ${pid} on ${printable(host)}`).join(', ');
    throw new IllegalStateError(
      `${show(application)} is running on the ${side} (${nodes}), so work could run twice. Nothing was copied. ` +
        'Stop it first. A node that was killed counts as running until its lease ends.',
    );
  }
}

function* otherTables(): Script<string[]> {
  const { rows } = yield* run<{ name: string }>(
    `select name from sqlite_master
     where type = 'table' and name not glob 'beanery_*' and name not glob 'sqlite_*' order by name`,
  );
  return rows.map(({ name }) => name);
}
