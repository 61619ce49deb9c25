import type * as Yaml from 'yaml';
import { type Origin, TYPOGRAPHIC_QUOTES } from '../origin.ts';
import { addMember, MOST_BYTES, MOST_LEVELS, type Node, scalar, type Section, TOO_DEEP } from '../tree.ts';

const QUOTE_IT = 'Put the value in quotes.';
const NO_ANCHOR = `a value begins with *, but names no anchor above it. ${QUOTE_IT}`;
const PROBLEMS: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_ALIAS: `a value begins with * or &, but is no alias or anchor. ${QUOTE_IT}`,
  BAD_DIRECTIVE: 'a line begins with %, but is no known directive.',
  BAD_DQ_ESCAPE: 'text in double quotes has an unknown escape. Use single quotes around backslashes.',
  BAD_INDENT: 'the indentation does not fit the lines above, or a bracket is not closed.',
  BAD_SCALAR_START: `a value begins with a character that YAML reserves. ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY:
    'a value holds a colon and a space, and so needs quotes, or the next line is indented too far.',
  KEY_OVER_1024_CHARS: 'a key has more than 1024 characters.',
  MISSING_CHAR: 'something is missing: a closing quote or bracket, a comma, or a colon and a space after a key.',
  MULTILINE_IMPLICIT_KEY: 'a key is not followed by a colon and a space.',
  NON_STRING_KEY: 'a key is not plain text. A value that begins with { or [ needs quotes.',
  TAB_AS_INDENT: 'the line is indented with a tab. Use spaces.',
  TAG_RESOLVE_FAILED: `a value begins with !, but has no tag that can be used. ${QUOTE_IT}`,
  UNEXPECTED_TOKEN:
    'this is not YAML. A value that begins with *, &, !, |, >, -, a bracket or a quote needs quotes around all of it.',
};

/** YAML 1.2 with merge keys. Undefined for a file with nothing in it. */
export async function readYaml(text: string, origin: Origin): Promise<Node | undefined> {
  return new YamlReader(await import('yaml'), origin).read(text);
}

/** Builds the tree itself: the library's own check for duplicates and its search for anchors take quadratic time. */
class YamlReader {
  readonly #yaml: typeof Yaml;
  readonly #origin: Origin;
  readonly #lines: Yaml.LineCounter;
  readonly #anchors = new Map<string, { node: Node; size: number }>();
  /** The least number of characters that the nodes so far would take with their aliases written out. */
  #size = 0;

  constructor(yaml: typeof Yaml, origin: Origin) {
    this.#yaml = yaml;
    this.#origin = origin;
    this.#lines = new yaml.LineCounter();
  }

  read(text: string): Node | undefined {
    const options = { schema: 'core', resolveKnownTags: false, stringKeys: true, uniqueKeys: false };
    let root: Node | undefined;
    for (const document of new this.#yaml.Composer(options).compose(this.#tokens(text), true)) {
      const fault = document.errors[0] ?? document.warnings[0];
      if (fault) {
        throw this.#origin.syntaxFault(text, this.#lineAt(fault.pos[0]), PROBLEMS[fault.code] ?? 'this is not YAML.');
      }
      const node = this.#node(document.contents, this.#lineAt(document.range[0]));
      if ('value' in node && node.value === null) continue;
      if (root) throw this.#origin.fault(node.line, 'a second document begins. Remove the --- to make the two one.');
      root = node;
    }
    return root;
  }

  /** Stops at the limit of depth, before anything recurses. */
  *#tokens(text: string): Generator<Yaml.CST.Token> {
    const parser = new this.#yaml.Parser(this.#lines.addNewLine);
    this.#lines.addNewLine(0);
    for (const lexeme of new this.#yaml.Lexer().lex(text)) {
      for (const token of parser.next(lexeme)) {
        yield token;
        // Only the first fault is reported, and a file of junk has one for each character.
        if (token.type === 'error') return;
      }
      // The stack also holds the document and a scalar.
      if (parser.stack.length > MOST_LEVELS + 2) throw this.#origin.fault(this.#lineAt(parser.offset), TOO_DEEP);
    }
    yield* parser.end();
  }

  #node(source: Yaml.ParsedNode | null, line: number): Node {
    if (!source) return { value: null, line };
    if (this.#yaml.isAlias(source)) {
      const anchor = this.#anchors.get(source.source);
      if (!anchor) throw this.#origin.fault(line, NO_ANCHOR);
      this.#grow(anchor.size, line);
      return { ...anchor.node, line };
    }
    const sizeBefore = this.#size;
    const node = this.#content(source, line);
    if (source.anchor) this.#anchors.set(source.anchor, { node, size: this.#size - sizeBefore });
    return node;
  }

  #content(source: Exclude<Yaml.ParsedNode, Yaml.Alias>, line: number): Node {
    if (this.#yaml.isScalar(source)) {
      this.#checkScalar(source, line);
      this.#grow(source.source.length + 1, line);
      return scalar(source.value, source.source, line);
    }
    this.#grow(1, line);
    if (this.#yaml.isMap(source)) return this.#section(source, line);
    return { items: source.items.map((item) => this.#node(item, this.#lineAt(item.range[0]))), line };
  }

  #section(map: Yaml.YAMLMap.Parsed, line: number): Section {
    const section: Section = { members: new Map(), line };
    const merged: Node[] = [];
    for (const pair of map.items) {
      const key = pair.key as Yaml.Scalar.Parsed;
      const keyLine = this.#lineAt(key.range[0]);
      this.#checkPair(key, pair.value, keyLine);
      this.#grow(key.source.length, keyLine);
      const node = this.#node(pair.value, keyLine);
      if (key.source === '<<' && key.type === 'PLAIN') merged.push(node);
      else addMember(section, key.source, node, this.#origin);
    }
    for (const node of merged.flatMap((value) => ('items' in value ? value.items : [value]))) {
      if (!('members' in node)) throw this.#origin.fault(node.line, '<< can only merge keys and their values.');
      for (const [key, member] of node.members) if (!section.members.has(key)) section.members.set(key, member);
    }
    return section;
  }

  /** This and the next refuse what is YAML, but surely not what was meant. */
  #checkScalar({ anchor, source, type }: Yaml.Scalar.Parsed, line: number): void {
    if (type !== 'PLAIN') return;
    if (anchor && source === '') {
      throw this.#origin.fault(line, `a value begins with &, which makes it an anchor with no value. ${QUOTE_IT}`);
    }
    if (TYPOGRAPHIC_QUOTES.test(source))
      throw this.#origin.fault(line, 'a value stands in typographic quotes. Use straight ones.');
  }

  #checkPair(key: Yaml.Scalar.Parsed, value: Yaml.ParsedNode | null, line: number): void {
    if (!value) {
      throw this.#origin.fault(
        line,
        'a key has no value. Put a space after each colon, write a decimal comma as a point, and quote text that holds a comma.',
      );
    }
    if (key.type === 'PLAIN' && /^[\s\u200b]|[\s\u200b]$/.test(key.source)) {
      throw this.#origin.fault(line, 'a no-break or invisible space stands beside the key. Use plain spaces.');
    }
  }

  #grow(size: number, line: number): void {
    this.#size += size;
    if (this.#size > MOST_BYTES)
      throw this.#origin.fault(line, 'the aliases expand to more than 1 MiB, which is the limit.');
  }

  #lineAt(offset: number): number {
    return this.#lines.linePos(offset).line;
  }
}
