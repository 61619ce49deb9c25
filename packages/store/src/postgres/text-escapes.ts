import type { Link } from './link.ts';

/** These take any text as it is. */
const COMPLETE_ENCODINGS = new Set(['UTF8', 'SQL_ASCII']);
/** DEL: every encoding has it, and it needs no quoting in JSON or in an array. */
const MARK = '\x7f';
const ESCAPE = /\x7f([0-9a-f]{4})/g;
const BEYOND_ASCII = /[\x7f-\uffff]/g;

/** Tries each byte of a single-byte encoding, or else each character of Unicode's first plane. */
const COLLECT_CHARACTERS = `do $$
declare
  _single boolean := pg_encoding_max_length(pg_char_to_encoding(getdatabaseencoding())) = 1;
  _held text[] := '{}';
  _character text;
begin
  for _code in 128 .. case when _single then 255 else 65535 end loop
    begin
      _character := case when _single then chr(_code)
        else concat('"', chr(92), 'u', lpad(to_hex(_code), 4, '0'), '"')::json #>> '{}' end;
      perform convert_to(_character, 'UTF8');
      _held := _held || _character;
    exception when data_exception or feature_not_supported then null;
    end;
  end loop;
  perform set_config('beanery.characters', array_to_string(_held, ''), true);
end $$`;

/**
 * Lets the store keep any text in a database whose encoding lacks some characters, such as LATIN1. Only those are
 * escaped, so whatever the database can hold is stored as itself.
 */
export class TextEscapes {
  private readonly held: ReadonlySet<string>;

  private constructor(held: string) {
    this.held = new Set(held);
  }

  /** Undefined where the database needs none. */
  static async learn(link: Link): Promise<TextEscapes | undefined> {
    if (COMPLETE_ENCODINGS.has(link.connection.greeting!.encoding)) return undefined;
    const { rows } = await link.step(
      { text: "select current_setting('beanery.characters') as held", values: [] },
      { after: [{ text: COLLECT_CHARACTERS }] },
    );
    return new TextEscapes((rows[0] as { held: string }).held);
  }

  readonly escape = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(this.escape);
    if (typeof value !== 'string') return value;
    return value.replace(BEYOND_ASCII, (unit) =>
      this.held.has(unit) ? unit : MARK + unit.charCodeAt(0).toString(16).padStart(4, '0'),
    );
  };

  readonly unescape = (text: string): string =>
    text.replace(ESCAPE, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
