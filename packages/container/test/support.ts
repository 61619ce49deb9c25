import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { eventually, onEnd, recordingLogger } from '@beanery/test-support';
import { TestContainer } from 'beanery/testing';

/** A container that is stopped when the test ends, with its log in `container.logged`. */
export function containerOf(components, options = {}) {
  const logger = recordingLogger();
  const container = new TestContainer({ components, logger, now: '2030-01-01T00:00:00Z', ...options });
  onEnd(() => container.stop({ timeout: 0 }));
  return Object.assign(container, {
    logged: (level) => logger.lines.filter((line) => line.level === level).map((line) => line.message),
  });
}

export async function started(components, options) {
  const container = containerOf(components, options);
  await container.start();
  return container;
}

/** The error that a function throws or rejects with, or a promise rejects with. */
export async function failureOf(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error('Expected a failure, but there was none.');
}

export async function codeOf(work) {
  return (await failureOf(work)).code;
}

/** The text of the DEPLOYMENT_FAILED that these components must give. */
export async function problemsOf(components, options) {
  const error = await failureOf(containerOf(components, options).start());
  if (error.code !== 'DEPLOYMENT_FAILED') throw error;
  return error.message;
}

/** Lets everything run that needs neither I/O nor time. */
export const turn = () => setImmediate();

/** Collects garbage until `check` holds, for what only a collection sets off. */
export function collectUntil(check) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  return eventually(() => {
    collect();
    if (!check()) throw new Error('It has not been collected.');
  });
}
