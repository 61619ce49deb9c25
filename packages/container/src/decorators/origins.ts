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

/** The modules whose top-level code is on the stack, innermost first. */
export function modulesBeingEvaluated(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = 50;
    Error.prepareStackTrace = (_error, sites) => sites;
    return (new Error().stack as unknown as NodeJS.CallSite[])
      .filter(
        (site) =>
          !site.getFunctionName() && site.getEnclosingLineNumber() === 1 && site.getEnclosingColumnNumber() === 1,
      )
      .map((site) => site.getFileName() ?? '')
      .map((file) => (file.startsWith('file:') ? fileURLToPath(file) : file));
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
