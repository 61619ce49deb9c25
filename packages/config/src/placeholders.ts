import { show } from '@beanery/core';
import { InvalidConfigError } from './errors.ts';

const FORMS = 'Write ${key} or ${key:default}.';

/** Replaces each `${key}` and `${key:default}`. What is put in is not looked at again. */
export function expandPlaceholders(text: string, resolve: (key: string, fallback?: string) => string): string {
  return text.replace(/\$\{([^:}]*)(?::([^}]*))?(\}?)/g, (_, spacedKey: string, fallback: string | undefined, end) => {
    const key = spacedKey.trim();
    if (key === '') throw new InvalidConfigError(`A placeholder has no key. ${FORMS}`);
    const fault = (problem: string) => new InvalidConfigError(`The placeholder for ${show(key)} ${problem}. ${FORMS}`);
    if (key.includes('${') || fallback?.includes('${')) throw fault('holds another placeholder');
    if (end === '') throw fault('has no closing }');
    if (/[\s{]/.test(key)) throw fault('has a space or a brace in its key');
    return resolve(key, fallback);
  });
}
