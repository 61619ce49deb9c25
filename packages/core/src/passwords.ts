/** What follows the scheme of a URL in running text, up to a space or to the end of a JSON string or an XML element. */
const AFTER_SCHEME = /:\/\/\S+?(?=\s|$|<\/|"(?:[\s,:}\]>]|$))/g;
const WEB_SCHEME = /(http|ws)s?$/i;
const USER = /^[^:/?#[]*:/;
/** A password may begin with digits too, so they count as a port only before a query or at the end of a quoted URL. */
const PORT = /^\d{1,5}(?:(?:\/[^@?]*)?\?\w+=|',)/;
/** Only on the web does a path often hold an @. */
const PORT_AND_PATH = /^\d{1,5}\//;
const SECRET_PARAMETER = /(password|passwd|pwd|secret|token|api[-_]?key|signature)=[^&]+/gi;
/** On the web, a user with no password is a token. */
const LONE_USER = /^[^:/?#@]+(?=@)/;
/** The password of a URL that is itself the value of a parameter. */
const ENCODED_PASSWORD = /(%3A%2F%2F[\w.~-]{0,200}%3A)(?!\d{1,5}%2F)[^&\s]{1,500}?(?=%40)/gi;

/** `text` with `***` for the password of each URL in it, whatever the scheme. */
export function hidePasswords(text: string): string {
  return hideInUrls(text.replace(ENCODED_PASSWORD, '$1***'));
}

function hideInUrls(text: string): string {
  return text.replace(AFTER_SCHEME, (run, at: number) => {
    const parts = run.split('://');
    const schemeOf = (index: number) => (index === 1 ? text.slice(Math.max(0, at - 5), at) : parts[index - 1]!);
    return parts.map((url, index) => url && hideInUrl(url, WEB_SCHEME.test(schemeOf(index)))).join('://');
  });
}

function hideInUrl(url: string, isWeb: boolean): string {
  const start = USER.exec(url)?.[0].length;
  const rest = url.slice(start);
  const isPort = PORT.test(rest) || (isWeb && PORT_AND_PATH.test(rest));
  const end = start === undefined || isPort ? -1 : endOfPassword(url, start);
  const hidden = end === -1 ? url : `${url.slice(0, start)}***${url.slice(end)}`;
  return (isWeb ? hidden.replace(LONE_USER, '***') : hidden).replace(SECRET_PARAMETER, '$1=***');
}

/** A password that was not percent-encoded may hold an @ itself, so it runs to the last one that can precede a host. */
function endOfPassword(url: string, start: number): number {
  const first = url.indexOf('@', start);
  if (first === -1) return -1;
  const [beforeQuery] = url.slice(first).split(/\?\w+=|\/@/, 1);
  return first + beforeQuery!.lastIndexOf('@');
}
