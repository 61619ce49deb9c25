import { isLinkName } from '@beanery/config';
import {
  checkChoice,
  checkInteger,
  checkOptions,
  checkText,
  InvalidArgumentError,
  show,
  toLimit,
  toMillis,
} from '@beanery/core';
import { checkBrokerUrl } from '@beanery/messaging';
import { DEFAULT_APPLICATION, DEFAULT_STORE_URL, readRetry, type RetryPolicy } from '@beanery/store';
import { TransactionAttributeType } from '@beanery/transaction';
import type { ContainerOptions } from '../options.ts';
import type { Kind, Overlay } from './overlay.ts';
import type { Problems } from './problems.ts';

/** The container's options with the configuration laid over them, checked. Times are in milliseconds. */
export interface Settings {
  readonly name: string;
  readonly store?: string;
  readonly postgres: { poolSize?: number; storeConnections?: number; ssl?: boolean | object };
  readonly broker?: string;
  readonly lease: number;
  readonly maxBodyBytes?: number;
  readonly executors: Map<string, { concurrency: number; queue: number }>;
  readonly accessTimeout: number;
  readonly transactionTimeout: number;
  readonly transaction: TransactionAttributeType;
  readonly poolSize: number;
  readonly concurrency: number;
  readonly statefulTimeout: number;
  readonly timerRetry: RetryPolicy;
  readonly messageRetry: RetryPolicy;
}

const OPTIONS =
  'name scan components providers interceptors store postgres broker config lease maxBodyBytes executors defaults logger';
const DEFAULTS =
  'accessTimeout transactionTimeout transaction poolSize concurrency statefulTimeout timerRetry messageRetry';
/** Below this, ordinary pauses of a healthy process would pass for its death. */
const SHORTEST_LEASE = 100;

export const COUNT: Kind<number> = { type: 'number', check: (value, what) => checkInteger(value, what, 1) };
export const LIMIT: Kind<number> = { type: 'limit', check: toLimit };
/** A limit on work, for which 0 would leave no time at all. */
export const WORK_LIMIT: Kind<number> = {
  type: 'limit',
  check(value, what) {
    const limit = toLimit(value, what);
    if (limit === 0) throw new InvalidArgumentError(`${what} must be more than 0. For no limit, write -1.`);
    return limit;
  },
};
export const ATTRIBUTE: Kind<TransactionAttributeType> = {
  type: 'string',
  check: (value, what) => checkChoice(value, Object.values(TransactionAttributeType), what),
};
export const NAME: Kind<string> = { type: 'string', check: (value, what) => checkText(value, what, 200) };

const ADDRESS: Kind<string> = {
  type: 'string',
  check(value, what) {
    if (typeof value === 'string' && value !== '') return value;
    throw new InvalidArgumentError(`${what} must be a URL in a string that is not empty.`);
  },
};
const LEASE: Kind<number> = {
  type: 'duration',
  check: (value, what) => checkInteger(toMillis(value, what), `${what}, in milliseconds,`, SHORTEST_LEASE),
};
/** The heartbeat needs one to itself. */
const STORE_CONNECTIONS: Kind<number> = { type: 'number', check: (value, what) => checkInteger(value, what, 2) };
const SIZE: Kind<number> = { type: 'number', check: (value, what) => checkInteger(value, what, 0) };

/** With `isolated`, the configuration cannot choose the store or the broker: a test must not reach the real ones. */
export function readSettings(
  options: ContainerOptions,
  overlay: Overlay,
  problems: Problems,
  isolated = false,
): Settings {
  const { defaults = {}, postgres = {}, executors = {} } = options;
  problems.check(undefined, () => checkOptions(options, OPTIONS.split(' '), 'Container'));
  problems.check(undefined, () => checkOptions(defaults, DEFAULTS.split(' '), 'defaults'));
  problems.check(undefined, () => checkOptions(postgres, ['poolSize', 'storeConnections', 'ssl'], 'postgres'));

  const read = <T>(key: string, kind: Kind<T>, given: unknown) =>
    overlay.read(key, kind) ??
    (given === undefined ? undefined : problems.check(undefined, () => kind.check(given, key)));
  const address = (key: 'store' | 'broker') => {
    const configured = read(key, ADDRESS, options[key]);
    if (isolated) return options[key];
    overlay.warnOfDoubts(key);
    return configured;
  };
  const retry = (key: 'timerRetry' | 'messageRetry'): RetryPolicy => {
    const given = problems.check(undefined, () => readRetry(defaults?.[key], `defaults.${key}`));
    const part = (name: keyof RetryPolicy, type: 'number' | 'duration') =>
      overlay.read(`defaults.${key}.${name}`, { type, check: (value) => readRetry({ [name]: value }, key) });
    return {
      ...given,
      ...part('attempts', 'number'),
      ...part('delay', 'duration'),
      ...part('factor', 'number'),
      ...part('maxDelay', 'duration'),
    };
  };
  const executor = (name: string) => {
    const given = Object.hasOwn(executors ?? {}, name) ? executors[name] : undefined;
    problems.check(undefined, () => checkOptions(given, ['concurrency', 'queue'], `executors.${name}`));
    const concurrency = read(`executors.${name}.concurrency`, COUNT, given?.concurrency) ?? 64;
    return [name, { concurrency, queue: read(`executors.${name}.queue`, SIZE, given?.queue) ?? 10_000 }] as const;
  };

  const settings: Settings = {
    name: read('name', NAME, options.name) ?? DEFAULT_APPLICATION,
    store: address('store'),
    postgres: {
      poolSize: read('postgres.poolSize', COUNT, postgres?.poolSize),
      storeConnections: read('postgres.storeConnections', STORE_CONNECTIONS, postgres?.storeConnections),
      ssl: overlay.read('postgres.ssl', { type: 'boolean', check: Boolean }) ?? postgres?.ssl,
    },
    broker: address('broker'),
    lease: read('lease', LEASE, options.lease) ?? 30_000,
    maxBodyBytes: read('maxBodyBytes', COUNT, options.maxBodyBytes),
    executors: new Map(['default', ...Object.keys(executors ?? {})].map(executor)),
    accessTimeout: read('defaults.accessTimeout', LIMIT, defaults?.accessTimeout) ?? 30_000,
    transactionTimeout: read('defaults.transactionTimeout', WORK_LIMIT, defaults?.transactionTimeout) ?? 300_000,
    transaction: read('defaults.transaction', ATTRIBUTE, defaults?.transaction) ?? 'REQUIRED',
    poolSize: read('defaults.poolSize', COUNT, defaults?.poolSize) ?? 64,
    concurrency: read('defaults.concurrency', COUNT, defaults?.concurrency) ?? 10,
    statefulTimeout: read('defaults.statefulTimeout', LIMIT, defaults?.statefulTimeout) ?? 1_800_000,
    timerRetry: retry('timerRetry'),
    messageRetry: retry('messageRetry'),
  };
  if (settings.broker !== undefined) problems.check(undefined, () => checkBrokerUrl(settings.broker!));
  if (!isLinkName(settings.name)) overlay.warnOfDoubts('name');
  for (const warning of warningsOf(settings, options)) problems.warn(warning);

  // Other BEANERY_ variables may belong to the command or to the application.
  overlay.reportStrays({ besides: ['beanery.components'], environment: false });
  for (const section of ['defaults', 'executors', 'postgres']) overlay.reportStrays({ under: section });
  return settings;
}

function* warningsOf({ store, postgres, name }: Settings, options: ContainerOptions): Generator<string> {
  if (store === undefined && Object.values(postgres).some((value) => value !== undefined)) {
    yield (
      `PostgreSQL options are set, but no store is, so this process keeps its work in ${DEFAULT_STORE_URL}. ` +
      'Set `store` or BEANERY_STORE to a postgres:// URL, or remove the options.'
    );
  }
  // The name is kept all the same, since work may be stored under it.
  if (name !== options.name && isLinkName(name)) {
    yield (
      `The application is named ${show(name)}, which looks like the BEANERY_NAME of a Docker link. ` +
      'Set BEANERY_NAME yourself, or give the link another alias.'
    );
  }
}
