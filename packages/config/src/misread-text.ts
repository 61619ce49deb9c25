/** What is set, and so could have been meant by a placeholder. */
export interface Names {
  isKey(name: string): boolean;
  isVariable(name: string): boolean;
}

/** `$(NAME)` as Kubernetes leaves it when NAME is unset, and a whole value in the style of a shell or of Windows. */
const OTHER_PLACEHOLDER = /\$\([A-Z][A-Z\d_]+\)|^\$[A-Z]+_[A-Z\d_]+$|^%[A-Z][A-Z\d_]+%$/;
/** In double braces: the objects of Helm and of GitHub Actions, or a variable's name as in `Postgres.DATABASE_URL`. */
const DEPLOYMENT_VALUE = /\.(Values|Release|Chart|Env)\.|^(secrets|env|vars)\.|(^|\.)[A-Z][A-Z\d_]+$/;

/** `Hello ${name}` and `Hello {{name}}` are left alone: they are more likely templates of the application's own. */
export function hasPlaceholder(text: string, { isKey, isVariable }: Names): boolean {
  const keys = new Set<string>();
  for (const [whole, name] of text.matchAll(/\$\{ *([a-z_][\w.-]*) *(?:[:?][^${}]*)?\}/gi)) {
    if (whole === text || name === name!.toUpperCase()) return true;
    keys.add(name!);
  }
  for (const [whole, inside] of text.matchAll(/\$?\{\{([^{}]+)\}\}/g)) {
    if (whole === text || DEPLOYMENT_VALUE.test(inside!.trim())) return true;
  }
  // A password may hold a $ or a % too, so a bare name counts only if it is set.
  const variables = new Set(text.match(/(?<=\$)[A-Z][A-Z\d_]+\b|(?<=%)[A-Z][A-Z\d_]+(?=%)/g));
  return [...keys].some(isKey) || [...variables].some(isVariable) || OTHER_PLACEHOLDER.test(text);
}

/** What \a, \b, \f and \v become. Nobody means these inside a word. */
const RARE_ESCAPE = String.raw`[\x07\b\f\v]`;
/** With what the other escapes of YAML become. A line break before a drive only separates two paths. */
const ESCAPE = String.raw`[\0\x07-\r\x1b\x85\u2028\u2029](?![a-z]:).`;
const ESCAPED_PATH = new RegExp(
  [
    String.raw`^[a-z]:(\\.*)?${ESCAPE}`,
    String.raw`^(\.\.?|~|%\w+%)(\\[\w .\\-]*)?${ESCAPE}`,
    String.raw`^\\[\w .$\\-]*${ESCAPE}`,
    String.raw`\w${RARE_ESCAPE}[a-z]`,
  ].join('|'),
  'i',
);

/** Whether this is a Windows path in which a backslash and the letter after it were read as one character. */
export function isEscapedPath(text: string): boolean {
  return ESCAPED_PATH.test(text.slice(0, 1000));
}
