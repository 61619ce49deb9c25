import type { IncomingMessage, ServerResponse } from 'node:http';
import { Container } from '@beanery/container';
import { checkBoolean, checkChoice, checkOptions, checkText, InvalidArgumentError } from '@beanery/core';
import type { OperationsSource } from '../operations/index.ts';
import { checkOrigin, type DashboardAuthorization, type Guard, guardFor } from './access.ts';
import { ACTIONS, type Query } from './actions.ts';
import { asset, ASSET_TYPES, PAGE } from './files.ts';
import { Refusal, refusalOf } from './refusal.ts';
import { json, type Reply, send } from './reply.ts';
import { Subject } from './subject.ts';
import { type About, VIEWS } from './views.ts';

/** What a dashboard shows, and to whom. */
export type DashboardOptions<Request extends IncomingMessage = IncomingMessage> = {
  authorize: DashboardAuthorization<Request>;
  /** Offers no actions, and refuses them. Default false. */
  readOnly?: boolean;
} & (
  | { container: Container; store?: undefined; name?: undefined }
  | {
      /** The URL of a store that exists. A store knows nothing of the component graph or of locks. */
      store: string;
      /** The application's name. Needed only where the store holds several. */
      name?: string;
      container?: undefined;
    }
);

/** Answers every request that it is given, whatever its path. It never rejects. */
export interface DashboardHandler<Request extends IncomingMessage = IncomingMessage> {
  (request: Request, response: ServerResponse): Promise<void>;
  /** Disconnects from a store that was given by its URL. A container's own store stays open. */
  close(): Promise<void>;
}

/**
 * Makes the dashboard's request handler, to mount under any path in `node:http`, Express or Fastify.
 *
 * @example
 * app.use('/ops', createDashboard({ container, authorize: 'loopback' }));
 */
export function createDashboard<Request extends IncomingMessage = IncomingMessage>(
  options: DashboardOptions<Request>,
): DashboardHandler<Request> {
  if (options instanceof Container) {
    throw new InvalidArgumentError('createDashboard() takes options, such as { container, authorize }.');
  }
  checkOptions(options, ['container', 'store', 'name', 'authorize', 'readOnly'], 'createDashboard()');
  const { authorize, readOnly = false, ...source }: Partial<DashboardOptions<Request>> = options ?? {};
  return handlerFor(new Subject(checkSource(source), checkBoolean(readOnly, 'readOnly')), guardFor(authorize));
}

function checkSource({ container, store, name }: Record<string, unknown>): OperationsSource {
  if (container instanceof Container && store === undefined && name === undefined) return { container };
  if (container === undefined && typeof store === 'string') {
    return { store, name: name === undefined ? undefined : checkText(name, 'name', 200) };
  }
  throw new InvalidArgumentError(
    "createDashboard() needs either `container`, a Container, or `store`, a store's URL with an optional `name`.",
  );
}

export function handlerFor(subject: Subject, guard: Guard): DashboardHandler {
  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    send(response, await answer(request, subject, guard).catch((error: unknown) => explain(error, subject)));
  };
  return Object.assign(handle, { close: () => subject.close() });
}

const CHALLENGE = { 'www-authenticate': 'Bearer realm="Beanery"' };

/**
 * Only the query says what is wanted, and the page refers to nothing but `?…`. So it does not matter where the
 * handler is mounted, whether a framework or a proxy has cut the path, or whether the body has been read.
 */
async function answer(request: IncomingMessage, subject: Subject, guard: Guard): Promise<Reply> {
  const access = await guard(request);
  const query: Query = Object.fromEntries(new URLSearchParams(/\?.*/s.exec(request.url ?? '')?.[0]));
  checkMethod(request, query.action === undefined ? ['GET', 'HEAD'] : ['POST']);

  if (query.action === undefined && query.view === undefined) {
    if (query.asset !== undefined) return asset(keyOf(ASSET_TYPES, query.asset, 'asset'));
    return access === 'unknown' ? { ...PAGE, status: 401, headers: CHALLENGE } : PAGE;
  }

  checkOrigin(request);
  if (access === 'unknown') throw new Refusal(401, 'TOKEN_NEEDED', 'The token is missing or wrong.', CHALLENGE);
  const readOnly = subject.readOnly || access === 'read-only';
  if (query.action !== undefined) {
    if (readOnly) throw new Refusal(403, 'READ_ONLY', 'This dashboard is read-only.');
    const act = ACTIONS[keyOf(ACTIONS, query.action, 'action')];
    return json({ count: await act(await subject.operations(), query) });
  }
  const view = await VIEWS[keyOf(VIEWS, query.view, 'view')](subject, query);
  return json({ view, about: { application: subject.application, readOnly } satisfies About });
}

function checkMethod({ method }: IncomingMessage, allowed: string[]): void {
  if (allowed.includes(method ?? '')) return;
  throw new Refusal(405, 'WRONG_METHOD', `Use ${allowed[0]} for this.`, { allow: allowed.join(', ') });
}

function keyOf<Table extends object>(table: Table, key: unknown, what: string): keyof Table {
  return checkChoice(key, Object.keys(table), what) as keyof Table;
}

function explain(error: unknown, { log }: Subject): Reply {
  const known = refusalOf(error);
  if (!known) log.error('The dashboard could not answer a request.', error);
  const { status, headers, code, message } =
    known ?? new Refusal(500, 'INTERNAL', "The request failed. The application's log says why.");
  return { ...json({ code, message }), status, headers };
}
