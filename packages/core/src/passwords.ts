/** What follows the scheme of a URL in running text. */
const AFTER_SCHEME = /:\/\/[^\s"<>]+/g;
/** `user:`, unless what follows is plainly a port. */
const USER = /^[^:/?#[]*:(?!\d{1,5}[/?#,;')])/;
const SECRET_PARAMETER = /(password|passwd|pwd|secret|token)=[^&]+/gi;

/** `text` with `***` for the password of each URL in it, whatever the scheme. */
export function hidePasswords(text: string): string {
  return text.replace(AFTER_SCHEME, (urls) => urls.split('://').map(hideInUrl).join('://'));
}

function hideInUrl(url: string): string {
  const start = USER.exec(url)?.[0].length;
  const end = start === undefined ? -1 : endOfPassword(url, start);
  const hidden = end === -1 ? url : `${url.slice(0, start)}***${url.slice(end)}`;
  return hidden.replace(SECRET_PARAMETER, '$1=***');
}

/** A password that was not percent-encoded may hold an @ itself, so it runs to the last one that can precede a host. */
function endOfPassword(url: string, start: number): number {
  const first = url.indexOf('@', start);
  if (first === -1) return -1;
  const [beforeQuery] = url.slice(first).split(/\?\w+=|\/@/, 1);
  return first + beforeQuery!.lastIndexOf('@');
}
