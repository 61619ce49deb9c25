import { fileURLToPath } from 'node:url';

/**
 * The names of the listeners and the classes with schedules, by the file that declares them. Nothing has to inject
 * these, so nothing else would notice one that a scan has missed.
 */
export const selfStarters = new Map<string, Set<string>>();

export function noteSelfStarter(name: string): void {
  const [file] = modulesBeingEvaluated();
  if (file) selfStarters.set(file, (selfStarters.get(file) ?? new Set<string>()).add(name));
}

/** The modules whose top-level code is on the stack, innermost first. None where V8's stack API cannot be used. */
export function modulesBeingEvaluated(): string[] {
  try {
    return callSites()
      .filter(
        (site) =>
          !site.getFunctionName() && site.getEnclosingLineNumber() === 1 && site.getEnclosingColumnNumber() === 1,
      )
      .map((site) => site.getFileName() ?? '')
      .map((file) => (file.startsWith('file:') ? fileURLToPath(file) : file));
  } catch {
    // Error is frozen, or another runtime or a source map library answers in its own way.
    return [];
  }
}

function callSites(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Reflect.set(Error, 'stackTraceLimit', 50);
    Reflect.set(Error, 'prepareStackTrace', (_error: Error, sites: NodeJS.CallSite[]) => sites);
    return new Error().stack as unknown as NodeJS.CallSite[];
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  }
}
