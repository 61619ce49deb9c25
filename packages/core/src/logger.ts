import { InvalidArgumentError } from './errors.ts';
import { describeError } from './failure.ts';
import { hidePasswords } from './passwords.ts';
import { ignore } from './promises.ts';

/** Where Beanery reports what no caller can receive. `console` and pino both fit. */
export type Logger = Record<'debug' | 'info' | 'warn' | 'error', (...args: any[]) => void>;

/** What the packages log to. It never throws. */
export interface Log extends Record<keyof Logger, (message: string, error?: unknown) => void> {
  /** Warns the first time that `topic` comes up. Topics are kept, so name a place in the code and not a user's value. */
  warnOnce(topic: string, message: string): void;
}

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

const SILENT: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
const PROBLEMS_ONLY: Logger = {
  ...SILENT,
  warn: (message: string) => console.warn(`[beanery] ${message}`),
  error: (message: string) => console.error(`[beanery] ${message}`),
};

/** By default warnings and errors go to the console; `false` silences them. */
export function createLog(logger: Logger | false = PROBLEMS_ONLY): Log {
  const target = logger === false ? SILENT : logger;
  if (!LEVELS.every((level) => typeof target?.[level] === 'function')) {
    throw new InvalidArgumentError(`\`logger\` must be false, or have the functions ${LEVELS.join(', ')}.`);
  }
  const at = (level: keyof Logger) => (message: string, error?: unknown) => {
    try {
      const entry = hidePasswords(message);
      // One string, because pino drops further arguments and console would read a % in users' text as a format.
      target[level](error === undefined ? entry : `${entry}\n${describeError(error, { named: true, stacks: true })}`);
    } catch {
      // A broken logger must not break the work that it reports on.
    }
  };
  const warn = at('warn');
  const topics = new Set<string>();
  const warnOnce = (topic: string, message: string) => {
    if (topics.has(topic)) return;
    topics.add(topic);
    warn(message);
  };
  return { debug: at('debug'), info: at('info'), warn, error: at('error'), warnOnce };
}
