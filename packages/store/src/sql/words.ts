import type { Dialect } from '../driver/driver.ts';

const WORD = /[\w$\u0080-\uffff]+|"[^"]*"|'[^']*'|`[^`]*`|\[[^\]]*\]?|[^]/y;
const SPACE = /\s/;
/** PostgreSQL also ends a line comment at a carriage return. */
const LINE_COMMENT = { sqlite: /--[^\n]*/y, postgres: /--[^\n\r]*/y };

/** What SQLite reads as quoted, or as a comment. */
export const SQLITE_LITERALS = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]?|--[^\n]*|\/\*[^]*?(?:\*\/|$)/g;

/** The first `count` words and signs of a statement, in lower case and without quotes or comments. */
export function leadingWords(text: string, dialect: Dialect, count: number): string[] {
  const words: string[] = [];
  for (let at = nextWord(text, 0, dialect); at < text.length && words.length < count;) {
    WORD.lastIndex = at;
    const [word] = WORD.exec(text)!;
    const quoted = word.length > 1 && `"'\`[`.includes(word[0]!);
    if (word !== ';' || words.length > 0) words.push((quoted ? word.slice(1, -1) : word).toLowerCase());
    at = nextWord(text, at + word.length, dialect);
  }
  return words;
}

function nextWord(text: string, from: number, dialect: Dialect): number {
  let at = from;
  while (at < text.length) {
    if (SPACE.test(text[at]!)) at++;
    else if (text.startsWith('--', at)) at = endOfLineComment(text, at, dialect);
    else if (text.startsWith('/*', at)) at = endOfBlockComment(text, at, dialect);
    else break;
  }
  return at;
}

function endOfLineComment(text: string, start: number, dialect: Dialect): number {
  const comment = LINE_COMMENT[dialect];
  comment.lastIndex = start;
  return start + comment.exec(text)![0].length;
}

/** PostgreSQL's block comments nest, and SQLite's do not. */
function endOfBlockComment(text: string, start: number, dialect: Dialect): number {
  const marks = dialect === 'postgres' ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(text);
    if (!mark) return text.length;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}
