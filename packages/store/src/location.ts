import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, printable, show } from '@beanery/core';

/** Where a store's data lives. */
export type Location = SqliteLocation | { readonly type: 'postgres'; readonly url: string };

/** `temporary` is `sqlite::memory:`; `volatile` holds non-persistent timers, and takes no SQL of the application. */
export type SqliteLocation =
  { readonly type: 'file'; readonly path: string } | { readonly type: 'temporary' | 'volatile' };

export const DEFAULT_APPLICATION = 'app';
export const DEFAULT_STORE_URL = 'sqlite:.beanery/store.db';

const FORMS = "Write 'sqlite:PATH', 'sqlite::memory:' or 'postgres://user:password@host:5432/database'.";

export function locate(url: unknown): Location {
  if (typeof url !== 'string')
    throw new InvalidArgumentError(`store must be a URL as text, not ${show(url)}. ${FORMS}`);
  if (url === 'sqlite::memory:') return { type: 'temporary' };
  if (/^sqlite:./.test(url) && !url.includes('\0')) return { type: 'file', path: pathOf(url) };
  if (!/^postgres(ql)?:\/\//.test(url)) {
    const remedy = url.includes('${') ? 'A placeholder is not expanded here: set BEANERY_STORE instead.' : FORMS;
    throw new InvalidArgumentError(`store is ${show(redactUrl(url))}, which names no store. ${remedy}`);
  }
  // The host is left out where the query names a socket.
  const parsable = URL.canParse(url) || URL.canParse(url.replace('@/', '@host/'));
  if (!parsable || /^[^/]*\/\/[^/?#@]*[/?#][^=]*@/.test(url)) {
    throw new InvalidArgumentError(
      `store is ${show(redactUrl(url))}, which is no valid URL. Check the port, and percent-encode any / ? or # in the password.`,
    );
  }
  // pg takes any other text for an object of TLS options, and throws where nobody can catch it.
  if (/[?&]ssl=(?!(true|1|0|no-verify)(&|#|$))/.test(url)) {
    throw new InvalidArgumentError(
      `store is ${show(redactUrl(url))}, whose ssl parameter pg cannot read. Write sslmode=verify-full, sslmode=no-verify or sslmode=disable.`,
    );
  }
  return { type: 'postgres', url };
}

function pathOf(url: string): string {
  const path = url.slice('sqlite:'.length);
  if (/^(\/\/\/?)?:?memory:$|^:memory$|^\/*$/.test(path)) {
    throw new InvalidArgumentError(`store is ${show(url)}, which names no file. ${FORMS}`);
  }
  try {
    return path.startsWith('file://') ? fileURLToPath(path) : resolve(path.replace(/^\/\//, ''));
  } catch (cause) {
    throw new InvalidArgumentError(`store is ${show(url)}, which names no file. ${FORMS}`, { cause });
  }
}

/** A URL with its password hidden, fit for a message. It errs towards hiding, since the URL may be malformed. */
export function redactUrl(url: string): string {
  if (url.startsWith('sqlite:')) return printable(url);
  const text = url.replace(/(password|pwd|secret|token)\s*=.*/is, '$1=***');
  const scheme = /^[\w+.-]*:\/+/.exec(url)?.[0].length ?? 0;
  const colon = text.indexOf(':', scheme);
  const at = url.lastIndexOf('@');
  if (colon === -1 || at < colon) return printable(text);
  return printable(`${text.slice(0, colon)}:***${text[at] === '@' ? text.slice(at) : ''}`);
}
