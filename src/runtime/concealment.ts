// Error messages without the values that they are about.

const QUOTED = /"(?:\\.|[^"\\])*"|(?<!\w)b?'(?:\\.|[^'\\])*'(?!\w)/g;
const EXCERPT = /"(?:\\.|[^"\\])*"/g;
/** A shorter number tells little, and one that is a place, a size or a limit is not the value. */
const LONG_NUMBER = /(?<![\d(]|(?:line|column|byte|character|offset|from \d to) )\d{4}[\d.]*(?![\d.]| bytes)/g;
/** What a value must be, in loglathe's own words. */
const BOUNDS = /(must be [\w ]{0,30}from \d to \d+)/;
/** `user:password@`, but not a port with a path behind it. */
const USER_AND_PASSWORD = /(?<![^\s/])[^\s/:@]*:(?!\/|\d+\/)[^\s@]+@/g;
/** A URL's query, which can be a signature, or a password in a connection string. */
const QUERY_OR_PASSWORD = /(\?(?=[\w.-]+=)|\b(?:password|pwd)=)\S*[^\s:]/gi;

export const STARS = "***";
/** Shorter text would be found inside a message's own words. */
export const SHORTEST_PART = 4;

/** Puts `mask` in the place of all that the message quotes, and of its long numbers. */
export function withoutValues(message: string, mask = STARS): string {
  return message.replace(QUOTED, () => `"${mask}"`).replace(LONG_NUMBER, () => mask);
}

/** The same for those that `isKnown` does not accept. It gets a quoted text as the message spells it, and as it reads. */
export function withoutUnknownValues(message: string, isKnown: (text: string) => boolean): string {
  const conceal = (quoted: string) => {
    const spelt = quoted.replace(/^b?.|…?.$/gu, "");
    return isKnown(spelt) || isKnown(spelt.replace(/\\(["'\\])/g, "$1")) ? quoted : `"${STARS}"`;
  };
  return message.replace(QUOTED, conceal).replace(LONG_NUMBER, (number) => (isKnown(number) ? number : STARS));
}

/** Rewrites a message but for the bounds that it states, which can look like a phone's number. */
export function outsideBounds(message: string, rewrite: (part: string) => string): string {
  return message
    .split(BOUNDS)
    .map((part, index) => (index % 2 === 0 ? rewrite(part) : part))
    .join("");
}

/** Puts `mask` in the place of what `excerpt` has cut short, since no detector knows half a secret. */
export function withoutCutValues(message: string, mask: string): string {
  return message.replace(EXCERPT, (quoted) => (quoted.endsWith('…"') ? `"${mask}"` : quoted));
}

/** For a message about a file or a store, where `${host}` tells as much as the host would. */
export function withParameterNames(message: string, params: ReadonlyMap<string, string>): string {
  const named = [...params].filter(([, value]) => value.length >= SHORTEST_PART);
  named.sort(([, one], [, other]) => other.length - one.length);
  return named.reduce((text, [name, value]) => text.replaceAll(value, () => `\${${name}}`), message);
}

/** For text that names a store, where somebody has put a whole URL in the place of a path or of a database. */
export function withoutUrlSecrets(text: string): string {
  return text.replace(USER_AND_PASSWORD, `${STARS}@`).replace(QUERY_OR_PASSWORD, `$1${STARS}`);
}
