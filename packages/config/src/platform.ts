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

/** Tells the variables that a platform names after a service, such as one called beanery-postgres, from settings. */
export function platformTest(variables: readonly Variable[]): (variable: Variable) => boolean {
  const links = new Set(
    variables.filter(({ name, value }) => name.endsWith('_NAME') && isLinkName(value)).map(({ name }) => name),
  );
  return ({ name, value }) =>
    SERVICE_ADDRESS.test(name) ||
    (name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value)) ||
    // A link also hands on the other container's variables, as ALIAS_ENV_*.
    links.has(name.replace(/_ENV_.*/s, '_NAME'));
}
