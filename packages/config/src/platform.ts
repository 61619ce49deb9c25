import type { ValueType } from './convert.ts';
import type { Found } from './layer.ts';

interface Variable {
  readonly name: string;
  readonly value: string;
}

/** The endings of what Kubernetes sets for a Service, and Docker for a linked container. */
const SERVICE_ADDRESS = /_SERVICE_(HOST|PORT(_\w+)?)$|_PORT_\d+_(TCP|UDP|SCTP)(_[A-Z_]+)?$/;

/** What Docker puts in ALIAS_NAME for a link: `/container/alias`. */
export function isLinkName(value: string): boolean {
  return /^\/[\w.-]+\/[\w.-]+$/.test(value);
}

/** For a service named redis, both platforms set REDIS_PORT to a URL such as tcp://10.0.0.1:6379. */
export function isServiceUrl({ name, value }: Variable): boolean {
  return name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value);
}

/** Whether a variable is a service's URL where a port is wanted, as the type shows, or else the value beneath it. */
export function givesWay(variable: Found, type: ValueType | undefined, beneath: () => unknown): boolean {
  if (variable.platform !== 'url') return false;
  return type === undefined ? isPort(beneath()) : type !== 'string';
}

export function isPort(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && /^\d+$/.test(value));
}

/** Tells the variables that a platform names after a service, such as one called beanery-postgres, from settings. */
export function platformTest(variables: readonly Variable[]): (variable: Variable) => boolean {
  const links = new Set(
    variables.filter(({ name, value }) => name.endsWith('_NAME') && isLinkName(value)).map(({ name }) => name),
  );
  return ({ name, value }) =>
    SERVICE_ADDRESS.test(name) ||
    isServiceUrl({ name, value }) ||
    // A link also hands on the other container's variables, as ALIAS_ENV_*.
    links.has(name.replace(/_ENV_.*/s, '_NAME'));
}
