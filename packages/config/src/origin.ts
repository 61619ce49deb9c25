import { InvalidConfigError } from './errors.ts';

const PASTED = [
  [/^\s*```/, 'this is a Markdown code fence. Remove it.'],
  [/^(<{7}|={7}|>{7})/, 'this marks a merge conflict. Resolve it.'],
  [/[\u00a0\u200b\u202f]/, 'the line cannot be read, and holds a no-break or invisible space. Use plain spaces.'],
] as const;

/** A word processor's quotes, which would become part of the value. */
export const TYPOGRAPHIC_QUOTES = /^[“”„‘’].*[“”‘’]$/;

/** A file, or the object given in its place, as messages name it. */
export class Origin {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  at(line: number | undefined): string {
    return line === undefined ? this.name : `${this.name}, line ${line}`;
  }

  /** For a line that a parser refused. What pasting left on it explains more than the parser can. */
  syntaxFault(text: string, line: number, problem: string): InvalidConfigError {
    const written = text.split('\n', line).at(-1) ?? '';
    return this.fault(line, PASTED.find(([pattern]) => pattern.test(written))?.[1] ?? problem);
  }

  /** Never pass a parser's own message: it quotes the source, which may hold a secret. */
  fault(line: number | undefined, problem: string): InvalidConfigError {
    return new InvalidConfigError(`${this.at(line)}: ${problem}`);
  }
}

export function countLineBreaks(text: string): number {
  return text.split('\n').length - 1;
}
