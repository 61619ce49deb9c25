import { countLineBreaks, type Origin, TYPOGRAPHIC_QUOTES } from '../origin.ts';
import { duplicate } from '../tree.ts';
import type { Variable } from '../variables.ts';

const BLANK_OR_COMMENT = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\p{L}\p{N}_.-]+)(?:[^\S\n]*=|:(?=\s))([^\S\n]*)/uy;
const QUOTED = /((["'`])(?:\\\2|(?!\2)[^])*\2)[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const REST_OF_LINE = /([^\n]*)\n?/y;

/** dotenv passes over what it cannot read and lets a later line win, so it is given one checked value at a time. */
export async function readEnv(text: string, origin: Origin): Promise<Variable[]> {
  const { parse } = (await import('dotenv')).default;
  const lines = new Map<string, number>();
  const variables: Variable[] = [];
  for (const { name, written, line } of assignments(text, origin)) {
    if (lines.has(name)) throw duplicate(name, lines.get(name), line, origin);
    lines.set(name, line);
    const parsed = parse(`VALUE=${written}`).VALUE!;
    // dotenv leaves the backslash in \", unlike a shell or Docker Compose.
    const value = written[0] === '"' ? parsed.replaceAll('\\"', '"') : parsed;
    variables.push({ name, value, place: origin.at(line), verbatim: written[0] === "'" });
  }
  return variables;
}

function* assignments(text: string, origin: Origin): Generator<{ name: string; written: string; line: number }> {
  let offset = 0;
  let nextLine = 1;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    offset += match?.[0].length ?? 0;
    nextLine += countLineBreaks(match?.[0] ?? '');
    return match;
  };

  while (offset < text.length) {
    const line = nextLine;
    if (take(BLANK_OR_COMMENT)) continue;
    const [, name, space] = take(NAME) ?? [];
    if (name === undefined) {
      throw origin.syntaxFault(
        text,
        line,
        'this is neither NAME=value nor a # comment. A value of several lines needs quotes.',
      );
    }
    // The name is left out: it may be a piece of a secret that spilled from the line above.
    const fault = (problem: string) => origin.fault(line, `the value ${problem}`);
    if (/["'`]/.test(text[offset] ?? '')) {
      const written = take(QUOTED)?.[1];
      if (written === undefined) throw fault('has no closing quote, or more text after it.');
      yield { name, written, line };
    } else {
      const rest = space! + take(REST_OF_LINE)![1]!;
      const hash = rest.indexOf('#');
      if (hash >= 0 && !/\s/.test(rest[hash - 1] ?? '')) {
        throw fault(
          'has a # that may or may not begin a comment. Put the value in quotes, or a space before the comment.',
        );
      }
      const written = (hash < 0 ? rest : rest.slice(0, hash)).trim();
      if (/[\u2028\u2029]/.test(written)) throw fault('holds a Unicode line separator. Remove it, or use quotes.');
      if (TYPOGRAPHIC_QUOTES.test(written)) throw fault('stands in typographic quotes. Use straight ones.');
      yield { name, written, line };
    }
  }
}
