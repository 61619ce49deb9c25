const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

/**
 * Where better-sqlite3 12 was compiled for Node 24.19 or later, collecting one of its objects can abort the process.
 * Version 13 is free of that, but does not run on Node 20.
 */
export const MAY_BE_COLLECTED = major < 24 || (major === 24 && minor < 19);

const kept: object[] = [];

/** Every database and statement must pass through here. So `pragma()` and `transaction()`, which hide theirs, are out. */
export function keep<Native extends object>(native: Native): Native {
  if (!MAY_BE_COLLECTED) kept.push(native);
  return native;
}
