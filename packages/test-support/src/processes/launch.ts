import { spawn, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { createInterface } from 'node:readline';
import { contains } from '../contains.ts';
import { reapOnExit } from './reaper.ts';

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Program {
  readonly pid: number;
  /** Standard output so far. */
  readonly lines: string[];
  /** Standard error so far. */
  readonly errorLines: string[];
  /** Resolves once the process has ended and all its output has been read. */
  readonly exited: Promise<Exit>;
  /** The first matching line of either stream, past or future. Rejects with the output if the process ends first. */
  waitForLine(pattern: string | RegExp): Promise<string>;
  /** Writes a line to standard input. */
  send(line: string): void;
  kill(signal?: NodeJS.Signals): void;
  /** Ends the process and its children at once. */
  destroy(): Promise<void>;
}

export interface LaunchOptions extends SpawnOptionsWithoutStdio {
  /** The signal that `destroy` sends. Default SIGKILL. */
  destroySignal?: NodeJS.Signals;
}

const HAS_GROUPS = process.platform !== 'win32';
const SHOWN_LINES = 40;

/** Starts a process that cannot outlive this one. */
export function launch(command: string, args: string[], options: LaunchOptions = {}): Program {
  const { destroySignal = 'SIGKILL', ...spawnOptions } = options;
  const child = spawn(command, args, { ...spawnOptions, detached: HAS_GROUPS });
  const lines: string[] = [];
  const errorLines: string[] = [];
  const output = new EventEmitter().setMaxListeners(0);
  for (const [input, seen] of [
    [child.stdout, lines],
    [child.stderr, errorLines],
  ] as const) {
    createInterface({ input }).on('line', (line) => {
      seen.push(line);
      output.emit('line', line);
    });
  }
  child.on('error', (error) => errorLines.push(error.message));
  // A line sent to a process that has just been killed is lost, which is no fault of the test.
  child.stdin.on('error', () => {});

  const pid = child.pid ?? NaN;
  const group = HAS_GROUPS ? -pid : pid;
  const spare = reapOnExit({ pid: group, signal: destroySignal });
  let running = true;
  const exited = new Promise<Exit>((resolve) => {
    child.once('close', (code, signal) => {
      running = false;
      spare();
      resolve({ code, signal });
    });
  });

  return {
    pid,
    lines,
    errorLines,
    exited,
    send: (line) => void child.stdin.write(`${line}\n`),
    kill: (signal) => void child.kill(signal),

    waitForLine: (pattern) =>
      new Promise((resolve, reject) => {
        const matches = (line: string) => contains(line, pattern);
        const past = lines.find(matches) ?? errorLines.find(matches);
        if (past !== undefined) return resolve(past);
        output.on('line', function look(line: string) {
          if (!matches(line)) return;
          output.off('line', look);
          resolve(line);
        });
        void exited.then(({ code, signal }) => {
          const tail = [...lines.slice(-SHOWN_LINES), ...errorLines.slice(-SHOWN_LINES)].join('\n');
          reject(new Error(`${command} ended (${signal ?? code}) without printing ${pattern}:\n${tail}`));
        });
      }),

    async destroy() {
      try {
        if (running && child.pid) process.kill(group, destroySignal);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
      }
      await exited;
    },
  };
}
