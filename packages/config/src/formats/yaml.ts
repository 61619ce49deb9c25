import type * as Yaml from 'yaml';
import { type Origin, TYPOGRAPHIC_QUOTES } from '../origin.ts';
import { addMember, MOST_BYTES, MOST_LEVELS, type Node, scalar, type Section, TOO_DEEP } from '../tree.ts';
import { cutSlices, isFiller, type Slice } from './yaml-slices.ts';

type ParsedCollection = Yaml.YAMLMap.Parsed | Yaml.YAMLSeq.Parsed;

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

const OPTIONS = {
  schema: 'core',
  resolveKnownTags: false,
  stringKeys: true,
  uniqueKeys: false,
  keepSourceTokens: true,
};
const LEXEMES_IN_SLICE = 2000;
/** What follows the key in `color: #fff`. */
const VALUE_LIKE_COMMENT = /: +#[^\s#]/y;

/** What has been read of a list or a section. */
interface Contents {
  /** The offset at which it begins. */
  readonly start: number;
  readonly items: Node[];
  section?: Section;
  /** The values of a section's `<<` keys. */
  readonly merged: Node[];
  size: number;
}

/** YAML 1.2 with merge keys. Undefined for a file with nothing in it. */
export async function readYaml(text: string, origin: Origin, lexemesInSlice = LEXEMES_IN_SLICE) {
  return new YamlReader(await import('yaml'), text, origin).read(lexemesInSlice);
}

/** Builds the tree itself: the library's own check for duplicates and its search for anchors take quadratic time. */
class YamlReader {
  readonly #yaml: typeof Yaml;
  readonly #text: string;
  readonly #origin: Origin;
  readonly #lines: Yaml.LineCounter;
  readonly #anchors = new Map<string, { node: Node; size: number }>();
  /** The open collections whose first items were read in slices. */
  readonly #begun = new Map<Yaml.CST.Token | undefined, Contents>();
  /** The least number of characters that the nodes so far would take with their aliases written out. */
  #size = 0;
  /** Rises with `#size`, and again by a collection's slices at its end. So its rise during a node is that node's size. */
  #meter = 0;

  constructor(yaml: typeof Yaml, text: string, origin: Origin) {
    this.#yaml = yaml;
    this.#text = text;
    this.#origin = origin;
    this.#lines = new yaml.LineCounter();
  }

  read(lexemesInSlice: number): Node | undefined {
    let root: Node | undefined;
    for (const document of this.#compose(this.#tokens(lexemesInSlice))) {
      const node = this.#node(document.contents, this.#lineAt(document.range[0]));
      if ('value' in node && node.value === null) continue;
      if (root) throw this.#origin.fault(node.line, 'a second document begins. Remove the --- to make the two one.');
      root = node;
    }
    return root;
  }

  *#compose(tokens: Iterable<Yaml.CST.Token>): Generator<Yaml.Document.Parsed> {
    const composer = new this.#yaml.Composer(OPTIONS);
    // The composer would gather an Error for every fault, and a file of junk has one for each character.
    let first: Error | undefined;
    const refuse = (where: number | number[] | { offset: number }, code: Yaml.ErrorCode) => {
      const offset = typeof where === 'number' ? where : Array.isArray(where) ? where[0]! : where.offset;
      throw (first ??= this.#origin.syntaxFault(
        this.#text,
        this.#lineAt(offset),
        PROBLEMS[code] ?? 'this is not YAML.',
      ));
    };
    Object.assign(composer, { onError: refuse });
    for (const document of composer.compose(tokens, true)) {
      const fault = document.errors[0] ?? document.warnings[0];
      if (fault) refuse(fault.pos, fault.code);
      yield document;
    }
  }

  /** Stops at the limit of depth, before anything recurses. */
  *#tokens(lexemesInSlice: number): Generator<Yaml.CST.Token> {
    const parser = new this.#yaml.Parser(this.#lines.addNewLine);
    this.#lines.addNewLine(0);
    // By what each declares, since a file may repeat one without end.
    const directives = new Map<string, Yaml.CST.Token>();
    let lexemes = 0;
    for (const lexeme of new this.#yaml.Lexer().lex(this.#text)) {
      for (const token of parser.next(lexeme)) {
        yield token;
        if (token.type === 'error') return;
        if (token.type === 'directive') directives.set(token.source.split(/\s+/, 2).join(), token);
      }
      // The stack also holds the document and a scalar.
      if (parser.stack.length > MOST_LEVELS + 2) throw this.#origin.fault(this.#lineAt(parser.offset), TOO_DEEP);
      // Each slice reads the directives again, so many of them make the slices longer.
      if (++lexemes < lexemesInSlice + directives.size) continue;
      lexemes = 0;
      for (const slice of cutSlices(this.#yaml, parser)) this.#readSlice(slice, directives.values());
    }
    yield* parser.end();
  }

  #readSlice({ collection, document }: Slice, directives: Iterable<Yaml.CST.Token>): void {
    const [composed] = this.#compose([...directives, ...document]);
    const source = composed!.contents as ParsedCollection;
    this.#begun.set(collection, this.#readItems(source, this.#begun.get(collection)));
    // The composer measures a key's length from the end of what came before it.
    if (collection.type !== 'flow-collection') collection.offset = source.range[1];
  }

  #node(source: Yaml.ParsedNode | null, line: number): Node {
    if (!source) return { value: null, line };
    if (this.#yaml.isAlias(source)) {
      const anchor = this.#anchors.get(source.source);
      if (!anchor) throw this.#origin.fault(line, NO_ANCHOR);
      this.#grow(anchor.size, line);
      return { ...anchor.node, line };
    }
    const before = this.#meter;
    const node = this.#yaml.isScalar(source) ? this.#scalar(source, line) : this.#collection(source, line);
    if (source.anchor) this.#anchors.set(source.anchor, { node, size: this.#meter - before });
    return node;
  }

  #scalar(source: Yaml.Scalar.Parsed, line: number): Node {
    this.#checkScalar(source, line);
    this.#grow(source.source.length + 1, line);
    return scalar(source.value, source.source, line);
  }

  #collection(source: ParsedCollection, line: number): Node {
    const begun = this.#begun.get(source.srcToken);
    this.#begun.delete(source.srcToken);
    this.#meter += begun?.size ?? 0;
    this.#grow(1, line);
    const { items, section, merged } = this.#readItems(source, begun);
    // A copy has no spare room, which half a million short lists would feel.
    if (!section) return { items: items.slice(), line };
    for (const node of merged.flatMap((value) => ('items' in value ? value.items : [value]))) {
      if (!('members' in node)) throw this.#origin.fault(node.line, '<< can only merge keys and their values.');
      for (const [key, member] of node.members) if (!section.members.has(key)) section.members.set(key, member);
    }
    return { members: section.members, line };
  }

  #readItems(source: ParsedCollection, begun: Contents | undefined): Contents {
    const contents = begun ?? { start: source.range[0], items: [], merged: [], size: 0 };
    const before = this.#meter;
    if (this.#yaml.isMap(source)) {
      const section = (contents.section ??= { members: new Map() });
      for (const pair of source.items) {
        const key = pair.key as Yaml.Scalar.Parsed;
        if (isFiller(key)) continue;
        const node = this.#member(key, pair.value);
        if (key.source === '<<' && key.type === 'PLAIN') contents.merged.push(node);
        else addMember(section, key.source, node, this.#origin);
      }
    } else {
      for (const item of source.items) {
        if (isFiller(item)) continue;
        const start = this.#begun.get(item.srcToken)?.start ?? item.range[0];
        contents.items.push(this.#node(item, this.#lineAt(start)));
      }
    }
    contents.size += this.#meter - before;
    return contents;
  }

  #member(key: Yaml.Scalar.Parsed, value: Yaml.ParsedNode | null): Node {
    const line = this.#lineAt(key.range[0]);
    this.#checkPair(key, value, line);
    this.#grow(key.source.length, line);
    const node = this.#node(value, line);
    VALUE_LIKE_COMMENT.lastIndex = key.range[1];
    const isLost = 'value' in node && node.value === null && VALUE_LIKE_COMMENT.test(this.#text);
    return isLost ? { ...node, lostToComment: true } : node;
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
    this.#meter += size;
    if (this.#size > MOST_BYTES)
      throw this.#origin.fault(line, 'the aliases expand to more than 1 MiB, which is the limit.');
  }

  #lineAt(offset: number): number {
    return this.#lines.linePos(offset).line;
  }
}
