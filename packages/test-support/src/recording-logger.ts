type Level = 'debug' | 'info' | 'warn' | 'error';

export interface RecordingLogger extends Record<Level, (...args: unknown[]) => void> {
  readonly lines: { level: Level; message: string }[];
}

/** A logger that keeps what it is told. */
export function recordingLogger(): RecordingLogger {
  const lines: RecordingLogger['lines'] = [];
  const at =
    (level: Level) =>
    (...args: unknown[]) =>
      void lines.push({ level, message: args.map(String).join(' ') });
  return { lines, debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
