import { styleText } from 'node:util';
import { printable } from '@beanery/core';
import { redactUrl } from '@beanery/store';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow';

export function paint(style: Style | undefined, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return style && stream.isTTY && stream.hasColors() ? styleText(style, text, { validateStream: false }) : text;
}

/** The lines must be fit for a terminal already. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

/** JSON leaves some characters as they are that a terminal would obey. Their escapes mean the same. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n'));
}

/** What an action did, for people or as JSON. */
export function printOutcome({ json }: { json?: boolean }, data: object, sentence: string): void {
  if (json) printJson(data);
  else print(printable(sentence));
}

/** Beside the data: it goes to standard error, and so stays out of a pipe. */
export function note(text: string): void {
  process.stderr.write(`${paint('dim', safeLines(text), process.stderr)}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`${paint('yellow', 'warning:', process.stderr)} ${safeLines(text)}\n`);
}

export function complain(text: string): void {
  process.stderr.write(`${paint('red', 'error:', process.stderr)} ${safeLines(text)}\n`);
}

/** Keeps line breaks, escapes other control characters, and hides the password of any URL. */
export function safeLines(text: string): string {
  const hide = (line: string) => line.replace(/\b(?:postgres|postgresql|amqps?):\/\/[^\s'"]+/gi, redactUrl);
  return text.split(/\r?\n/).map(hide).map(printable).join('\n');
}

/** A reader such as `head` may leave early. The command still finishes what it was doing. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
}

export async function flushed(): Promise<void> {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
}

/** Keeps what users' modules print as they load out of the command's data. */
export async function withOutputAside<Value>(work: () => Promise<Value>): Promise<Value> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}
