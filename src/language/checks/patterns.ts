import type { Argument, Checker } from "./behaviour.js";
import { addArgument, quoted } from "./quoting.js";

/** Mistakes in a regular expression, whichever function takes it. */

const GROK_REFERENCE = /%\{[A-Z][A-Z\d_]*(?::[^{}]*)?\}/;
const POSIX_CLASSES: Readonly<Record<string, string>> = {
  digit: "0-9",
  alpha: "A-Za-z",
  alnum: "A-Za-z0-9",
  upper: "A-Z",
  lower: "a-z",
  xdigit: "0-9A-Fa-f",
  space: "\\s",
  blank: " \\t",
  word: "\\w",
};

/** The sign of another language's pattern, what it does here, and how it is put right. */
const HABITS: readonly (readonly [sign: RegExp, message: string, rewrite: (text: string) => string])[] = [
  [
    /^\/(?=.*(?:\\[dwsb]|[[(|^$+]|\.\*|\/i$))(?:\\.|[^\\/])+\/[gims]*$/,
    "the slashes around this pattern, and its flags, are text that must be found",
    (text) =>
      text.replace(/^\/(.*)\/(\w*)$/, (_, body: string, flags: string) =>
        `(?${flags.replace("g", "")})${body}`.replace("(?)", ""),
      ),
  ],
  [
    /\[:(?:digit|alpha|alnum|upper|lower|xdigit|space|blank|word):\]/,
    "there are no POSIX classes, so this is a set of the letters in its name",
    (text) => text.replace(/\[:(\w+):\]/g, (whole, name: string) => POSIX_CLASSES[name] ?? whole),
  ],
  [
    /(?:\]|\\[dw])\\\{\d+(?:,\d*)?\\\}|^\w+(?:\\\|\w+)+$|\[\w-\w\]\\\+$/,
    "unlike in grep and sed, a backslash makes { | and + plain characters",
    (text) => text.replace(/\\([{}|+()])/g, "$1"),
  ],
  [
    /^\^[\w/]+(?:\|[\w/]+)+\$$/,
    "^ belongs to the first alternative alone, and $ to the last",
    (text) => `^(?:${text.slice(1, -1)})$`,
  ],
  [/^%[\w ./-]+%$/, "% is a plain character, unlike in SQL's LIKE", (text) => `.*${text.slice(1, -1)}.*`],
  [
    /^\*[\w ./*-]*$/,
    "* repeats what is before it, unlike in a shell",
    (text) => text.replaceAll(".", "\\.").replaceAll("*", ".*"),
  ],
  [
    /(?<!\\)\[(?:trace|debug|info|warn|warning|error|fatal)\]/i,
    "brackets make a set, which matches one of the letters inside",
    (text) => text.replace(/(?<!\\)\[([a-z]{4,})\]/gi, "\\[$1\\]"),
  ],
];

export function checkPattern(argument: Argument, checker: Checker): void {
  const { text } = argument;
  if (text === undefined || checkBackslashes(argument, text.includes("("), checker)) return;
  if (GROK_REFERENCE.test(text)) {
    const message = `outside grok, ${GROK_REFERENCE.exec(text)![0]} is plain text that must be found`;
    const hasGrok = checker.context.dialect.find("grok") !== undefined;
    const advice = hasGrok
      ? { hint: "put the pattern inside grok(…)", write: `grok(${checker.source(argument)})` }
      : "use ext_grok";
    return checker.warn("missingGrok", argument, message, advice);
  }
  if (/(?<!\\)\\\\[dws][+*{]/i.test(text) && checker.isSpelt(/^r/i, argument)) {
    const message = "in a raw string, two backslashes match a backslash in the text";
    return checker.warn("lostBackslash", argument, message, { write: quoted(text.replaceAll("\\\\", "\\")) });
  }
  const [, message, rewrite] = HABITS.find(([sign]) => sign.test(text)) ?? [];
  if (message) checker.warn("foreignPattern", argument, message, { write: quoted(rewrite!(text)) });
}

/** `\b` and, where it `hasGroups`, `\1`, which are control characters in a string that is not raw. */
export function checkBackslashes(argument: Argument, hasGroups: boolean, checker: Checker): boolean {
  // eslint-disable-next-line no-control-regex
  if (!/[\x01-\x08]/.test(argument.text ?? "")) return false;
  const lost = hasGroups ? /\\(?:b|[1-7](?![0-7]))/ : /\\b/;
  const source = checker.source(argument);
  const escapes: string[] = source.match(/\\./gs) ?? [];
  const escape = lost.exec(source.replaceAll("\\\\", ""))?.[0];
  if (escape === undefined) return false;
  const meaning = escape === "\\b" ? "a backspace, not the edge of a word" : "a control character, not a group";
  const staysTheSame = !escapes.some((each) => /\\[\\'"xuU\n]/.test(each)) && /^(["'])(?:(?!\1).)*\1$/.test(source);
  const write = staysTheSame ? `r${source}` : source.replace(/\\./gs, (each) => (lost.test(each) ? `\\${each}` : each));
  checker.warn("lostBackslash", argument, `in a string that is not raw, ${escape} is ${meaning}`, { write });
  return true;
}

const FREE_TEXT = /^(?:message|msg|content|log|line|body|text|(?:http_)?(?:user_?)?agent)$/;

/** For a pattern that must match all of `field`, only because that is the default of `full`. */
export function checkWholeMatch(
  pattern: Argument,
  field: string | undefined,
  full: Argument<boolean>,
  checker: Checker,
): void {
  const { text } = pattern;
  if (text === undefined || full.isGiven || !full.converted) return;
  if (/^[\w/-]*[\w/-]\*$/.test(text) && text.length > 2) {
    const message = `* repeats the ${text.at(-2)} before it, and the pattern must match the whole text`;
    return checker.warn("foreignPattern", pattern, message, { write: quoted(`${text.slice(0, -1)}.*`) });
  }
  const isPrefix = /^\^[\w /.-]+$/.test(text) || /^\^\d$/.test(text);
  const isSuffix = /^[\w\\ ./-]+\$$/.test(text);
  const isWord = FREE_TEXT.test(field ?? "") && /^(?:\(\?i\))?[A-Za-z][A-Za-z |]*$/.test(text);
  if (!isPrefix && !isSuffix && !isWord) return;
  const message = "the pattern must match the whole text, so text that has more than this does not match";
  checker.warn("wholeMatch", pattern, message, addArgument("full=False", full, checker));
}
