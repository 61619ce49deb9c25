import { freshStore, onEnd, recordingLogger } from '@beanery/test-support';
import { Container, Database, MessageDriven, Messaging } from 'beanery';
import { TestContainer } from 'beanery/testing';
import { expect } from 'vitest';

/** A message-driven component that records what it receives, and then calls `handle`. */
export function listener(options, handle = (_message): unknown => undefined) {
  @MessageDriven({ name: `On ${options.queue?.name ?? options.queue ?? 'topic'}`, ...options })
  class Listener {
    static messages = [];

    static get bodies() {
      return Listener.messages.map(({ body }) => body);
    }

    async onMessage(message) {
      Listener.messages.push(message);
      return handle(message);
    }
  }
  return Listener;
}

async function started(Kind, options) {
  const logger = recordingLogger();
  const container = new Kind({ logger, ...options });
  onEnd(() => container.stop({ timeout: '2s' }));
  await container.start();
  const db = container.get(Database);
  const workTable = db.dialect === 'sqlite' ? 'beanery_work' : 'beanery.work';
  return {
    container,
    store: options.store,
    messaging: container.get(Messaging),
    db,
    workTable,
    /** How many messages the store holds, in any lane or state. */
    stored: async () => (await db.query(`select id from ${workTable}`)).rows.length,
    logged: (level) => logger.lines.filter((line) => !level || line.level === level).map(({ message }) => message),
    settle: () => container.settle(),
    advance: (by) => container.advance(by),
  };
}

/** A node in virtual time, on a fresh store of this kind unless the options name one. */
export async function deploy(kind, components = [], options = {}) {
  return started(TestContainer, { components, ...options, store: options.store ?? (await freshStore(kind)) });
}

/** A node in real time. */
export function startNode(store, components = [], options = {}) {
  return started(Container, { store, components, ...options });
}

export const coded = (code, message = /./) => ({ code, message: expect.stringMatching(message) });

export const range = (length) => Array.from({ length }, (_, index) => index);

export function fail(message = 'broken'): never {
  throw new Error(message);
}

/** A Standard Schema that answers only when `ready` has resolved, and accepts numbers. */
export function slowSchema(ready = (_value): Promise<unknown> => new Promise(setImmediate)) {
  const validate = async (value) => {
    await ready(value);
    return typeof value === 'number' ? { value } : { issues: [{ message: 'not a number' }] };
  };
  return { '~standard': { version: 1, vendor: 'test', validate } };
}

export function nested(levels) {
  return JSON.parse('['.repeat(levels) + ']'.repeat(levels));
}
