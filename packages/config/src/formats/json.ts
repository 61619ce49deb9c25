import type { Origin } from '../origin.ts';
import { addMember, type List, MOST_LEVELS, type Node, scalar, type Section, TOO_DEEP } from '../tree.ts';

const PROBLEMS: Record<string, string> = {
  InvalidSymbol:
    'this is not JSON. Keys and text stand in straight double quotes; true, false and null are lower case.',
  InvalidNumberFormat: 'a number is malformed.',
  PropertyNameExpected: 'a key in double quotes is expected. If a number has a decimal comma, write a point.',
  ValueExpected: 'a value is expected.',
  ColonExpected: 'a colon is expected after the key.',
  CommaExpected: 'a comma is expected, here or at the end of the line before. A number cannot begin with 0.',
  CloseBraceExpected: 'a closing } is expected. Is the file cut short?',
  CloseBracketExpected: 'a closing ] is expected. Is the file cut short?',
  EndOfFileExpected: 'more text follows the end of the JSON.',
  UnexpectedEndOfComment: 'a comment is not closed with */.',
  UnexpectedEndOfString: 'a string is not closed on its line.',
  UnexpectedEndOfNumber: 'a number is incomplete.',
  InvalidUnicode: 'a \\u is not followed by four hexadecimal digits. Write a backslash as \\\\.',
  InvalidEscapeCharacter: 'a string has an unknown escape. Write a backslash as \\\\.',
  InvalidCharacter: 'a string holds a control character. Write a tab as \\t.',
};

/** JSON, with comments and trailing commas. Undefined for a file with nothing in it. */
export async function readJson(text: string, origin: Origin): Promise<Node | undefined> {
  const { printParseErrorCode, visit } = await import('jsonc-parser');
  const open: (List | Section)[] = [];
  let root: Node | undefined;
  let property = { key: '', line: 1 };

  // A member goes by the line of its key.
  const lineOf = (lineIndex: number) => (open.length > 0 && 'members' in open.at(-1)! ? property.line : lineIndex + 1);
  const add = (node: Node) => {
    const parent = open.at(-1);
    if (!parent) root = node;
    else if ('items' in parent) parent.items.push(node);
    else addMember(parent, property.key, node, origin);
  };
  const begin = (node: List | Section) => {
    add(node);
    if (open.push(node) > MOST_LEVELS) throw origin.fault(node.line, TOO_DEEP);
  };

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({ members: new Map(), line: lineOf(line) }),
      onArrayBegin: (_offset, _length, line) => begin({ items: [], line: lineOf(line) }),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (key, _offset, _length, line) => void (property = { key, line: line + 1 }),
      onLiteralValue: (value, offset, length, line) =>
        add(scalar(value, typeof value === 'string' ? undefined : text.slice(offset, offset + length), lineOf(line))),
      onError: (code, _offset, _length, line) => {
        throw origin.syntaxFault(text, line + 1, PROBLEMS[printParseErrorCode(code)] ?? 'this is not JSON.');
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return root;
}
