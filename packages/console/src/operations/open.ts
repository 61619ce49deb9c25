import { type Container, deploymentOf, outline, type Runtime } from '@beanery/container';
import { checkText, IllegalStateError, InvalidArgumentError, show } from '@beanery/core';
import { type Admin, adminOf, DEFAULT_APPLICATION, DEFAULT_STORE_URL, openAdmin, redactUrl } from '@beanery/store';
import type { Operations, QueueName } from './operations.ts';
import { queueOperations } from './queues.ts';
import { deadLetterOperations } from './dead-letters.ts';
import { iso, type Reach } from './shared.ts';
import { timerOperations } from './timers.ts';

/** A container's own store, or a store by its URL. Without a name, that is its only application, or else `app`. */
export type OperationsSource = { container: Container } | { store: string; name?: string };

interface Connection extends Pick<Operations, 'application' | 'store' | 'close'> {
  admin(): Admin;
  declaredQueues(): QueueName[];
}

/** Never creates or migrates a store. A container need not have started yet. */
export async function openOperations(source: OperationsSource, { readOnly = false } = {}): Promise<Operations> {
  const connection = 'container' in source ? attach(source.container) : await connect(source.store, source.name);
  const reach: Reach = {
    reader: connection.admin,
    writer() {
      if (readOnly) throw new IllegalStateError('Nothing can be changed in read-only mode.');
      return connection.admin();
    },
  };
  return {
    get application() {
      return connection.application;
    },
    get store() {
      return connection.store;
    },
    now: async () => iso(await reach.reader().now()),
    ...timerOperations(reach),
    ...queueOperations(reach, connection.declaredQueues),
    ...deadLetterOperations(reach),
    async nodes() {
      const nodes = await reach.reader().nodes();
      return nodes.map((node) => ({ ...node, startedAt: iso(node.startedAt), heartbeatAt: iso(node.heartbeatAt) }));
    },
    close: connection.close,
  };
}

function attach(container: Container): Connection {
  const deployment = deploymentOf(container);
  let admin: Admin | undefined;
  const runtime = (): Runtime => {
    const { state } = deployment;
    if (deployment.runtime && state !== 'stopped' && state !== 'failed') return deployment.runtime;
    const why = { stopped: 'has stopped', failed: 'failed to start' }[state as string] ?? 'has not started yet';
    throw new IllegalStateError(`The container ${why}, so its store cannot be reached.`);
  };
  return {
    get application() {
      return deployment.runtime?.plan.settings.name ?? DEFAULT_APPLICATION;
    },
    get store() {
      return redactUrl(deployment.runtime?.plan.settings.store ?? DEFAULT_STORE_URL);
    },
    admin() {
      const { store } = runtime();
      return (admin ??= adminOf(store));
    },
    declaredQueues: () =>
      outline(runtime().plan).components.flatMap(({ listensTo }) =>
        listensTo?.type === 'queue' ? { kind: 'queue', name: listensTo.name } : [],
      ),
    close: async () => {},
  };
}

async function connect(url: string, name: string | undefined): Promise<Connection> {
  if (url === 'sqlite::memory:') {
    throw new InvalidArgumentError('sqlite::memory: is private to the process that uses it. Name a file or a server.');
  }
  const application = checkText(name ?? DEFAULT_APPLICATION, "The application's name", 200);
  const admin = await openAdmin({ url, application });
  const store = redactUrl(url);
  let held: string[] | undefined;
  try {
    held = await admin.applications();
    if (held.length === 0 || held.includes(application)) {
      return { application, store, admin: () => admin, declaredQueues: () => [], close: () => admin.close() };
    }
  } catch (error) {
    await admin.close();
    throw error;
  }
  await admin.close();
  if (name === undefined && held.length === 1) return connect(url, held[0]);
  const problem = name === undefined ? 'holds several applications' : `holds nothing of ${show(name)}`;
  throw new InvalidArgumentError(`${store} ${problem}. Give one of these names: ${held.map(show).join(', ')}.`);
}
