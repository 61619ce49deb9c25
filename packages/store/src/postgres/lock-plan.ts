import { scopeOf } from '../statements/keys.ts';

/** The server's lock table is small and shared, so beyond these numbers a scope is locked as a whole. */
const MOST_NAMES_IN_SCOPE = 200;
const MOST_NAMES = 400;

export interface LockPlan {
  readonly wholeScopes: string[];
  /** The scopes of `names`. */
  readonly scopes: string[];
  readonly names: string[];
}

/** Undefined if there are no names. There may be millions, of which few are kept. */
export function planLocks(names: Iterable<string>): LockPlan | undefined {
  const whole = new Set<string>();
  const byScope = new Map<string, Set<string>>();
  let kept = 0;
  for (const name of names) {
    const scope = scopeOf(name);
    if (whole.has(scope)) continue;
    let inScope = byScope.get(scope);
    if (!inScope) byScope.set(scope, (inScope = new Set()));
    if (inScope.has(name)) continue;
    inScope.add(name);
    if (++kept <= MOST_NAMES && inScope.size <= MOST_NAMES_IN_SCOPE) continue;
    const [largest, dropped] = [...byScope].reduce((most, each) => (each[1].size > most[1].size ? each : most));
    kept -= dropped.size;
    byScope.delete(largest);
    whole.add(largest);
  }
  if (whole.size + kept === 0) return undefined;
  return {
    wholeScopes: [...whole],
    scopes: [...byScope.keys()],
    names: [...byScope.values()].flatMap((set) => [...set]),
  };
}
