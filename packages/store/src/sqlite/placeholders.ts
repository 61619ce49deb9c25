import { SQLITE_LITERALS } from '../sql/words.ts';

/** With fewer parameters than this, the search by name costs too little to matter. */
const MANY = 100;
const MOST_PARAMETERS = 32_766;
/** Literals and names are matched so that a `$` within them is passed over. */
const TOKENS = new RegExp(`${SQLITE_LITERALS.source}|[?:@#]|[\\w$\\u0080-\\uffff]+\\(?`, 'g');

export interface Positional {
  readonly text: string;
  /** For each `?`, the index of its value. */
  readonly order: readonly number[];
}

/**
 * To SQLite `$1` is a name, and it searches a list for each name, so n parameters cost n² steps. This writes a
 * statement that has many of them with `?`. It gives nothing for one that has few, or any of another form.
 */
export function toPositional(numbered: string): Positional | undefined {
  if (!numbered.includes(`$${MANY}`)) return undefined;
  const order: number[] = [];
  let mixed = false;
  const text = numbered.replace(TOKENS, (token) => {
    if (/^\$[1-9]\d*$/.test(token)) return (order.push(Number(token.slice(1)) - 1), '?');
    mixed ||= /^[?:@#$]/.test(token);
    return token;
  });
  return mixed || order.length < MANY || order.length > MOST_PARAMETERS ? undefined : { text, order };
}
