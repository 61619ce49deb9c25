import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { loadConfig } from '@beanery/config';
import { tempDir } from '@beanery/test-support';
import { expect } from 'vitest';

export function writeFile(name, content) {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  return path;
}

export function loadFile(name, content, env = {}) {
  return loadConfig(writeFile(name, content), env);
}

/** The message of the coded error that `action` must give. No part of the error may show the secret, hunter2. */
export async function refusalOf(action) {
  const error = await Promise.resolve()
    .then(action)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  expect(error).toMatchObject({ name: 'InvalidConfigError', code: 'INVALID_CONFIG' });
  expect(inspect(error, { depth: null })).not.toContain('hunter2');
  return error.message;
}
