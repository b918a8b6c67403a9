import type { Argument, Checker } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";

/** Time formats that are written in one convention and read in another. */

type Table = Readonly<Record<string, string>>;

/** Java's letters, and those of moment.js and of SQL's `to_char` where they differ. */
const FROM_JAVA: Table = {
  yyyy: "%Y",
  YYYY: "%Y",
  uuuu: "%Y",
  yy: "%y",
  YY: "%y",
  MMMM: "%B",
  MMM: "%b",
  MM: "%m",
  dd: "%d",
  DD: "%d",
  EEEE: "%A",
  EEE: "%a",
  HH24: "%H",
  HH: "%H",
  hh: "%I",
  mm: "%M",
  MI: "%M",
  ss: "%S",
  SSSSSS: "%f",
  SSS: "%f",
  SS: "%S",
  XXX: "%z",
  XX: "%z",
  X: "%z",
  ZZ: "%z",
  Z: "%z",
  z: "%Z",
  M: "%m",
  d: "%d",
  H: "%H",
  h: "%I",
  a: "%p",
};
const FROM_GO: Table = {
  "Z07:00": "%z",
  Z0700: "%z",
  "-07:00": "%z",
  "-0700": "%z",
  "2006": "%Y",
  January: "%B",
  Jan: "%b",
  Monday: "%A",
  Mon: "%a",
  MST: "%Z",
  PM: "%p",
  ".000000": ".%f",
  ".000": ".%f",
  "01": "%m",
  "02": "%d",
  _2: "%d",
  "15": "%H",
  "03": "%I",
  "04": "%M",
  "05": "%S",
};
const TO_JAVA: Table = {
  "%Y": "yyyy",
  "%y": "yy",
  "%B": "MMMM",
  "%b": "MMM",
  "%m": "MM",
  "%d": "dd",
  "%A": "EEEE",
  "%a": "EEE",
  "%H": "HH",
  "%I": "hh",
  "%M": "mm",
  "%S": "ss",
  "%f": "SSSSSS",
  "%z": "Z",
  "%Z": "z",
  "%p": "a",
  "%F": "yyyy-MM-dd",
  "%T": "HH:mm:ss",
  T: "'T'",
  Z: "'Z'",
};

/** A slip, what it does, and its cure. */
type Slip = readonly [sign: RegExp, message: string, cure: string];

const MONTH_AS_MINUTE: Slip = [/(?<=%[HI]:)%m/, "%m is the month, and the minute is %M", "%M"];
const STRFTIME_SLIPS: readonly Slip[] = [
  [/(?<=%[Yyd][-/.]?)%M(?=[-/.]?%[Yyd])|^%M(?=[-/.]%d)/, "%M is the minute, and the month is %m", "%m"],
  MONTH_AS_MINUTE,
  [/(?<=%[Mm]:)%s/, "%s is the whole Unix time, and the second is %S", "%S"],
  [/%h(?=:%[Mm])/, "%h is the month's name, and the hour is %H", "%H"],
  [/(?<=%[mM][-/.])%D|%D(?=[-/.]%[mM])/, "%D is a whole date, and the day is %d", "%d"],
  [/(?<=%H:)%i/, "the minute is %M", "%M"],
  [/%I(?!.*%[pP])(?<!%[pP].*)/, "%I is the hour from 1 to 12, and there is no %p to tell 5 from 17", "%H"],
  [/(?<=%S[.,])%(?:L|\d?N|\df)/, "the fraction of a second is %f", "%f"],
];
const MYSQL_SLIPS: readonly Slip[] = [
  [/(?<=%[HhIkl]:)%[Mm]/, "in a MySQL format %M and %m are the month, and the minute is %i", "%i"],
];
const JAVA_SLIPS: readonly Slip[] = [
  [/YYYY(?!.*w)/, "YYYY is the year of the week, which is wrong around New Year", "yyyy"],
  [/(?<=M[-/.]?)DD(?!D)|DD(?=[-/.]M)/, "DD is the day of the year, and that of the month is dd", "dd"],
  [/(?<=[yYdD][-/.]?)mm(?=[-/.]?[dDyY])/, "mm is the minute, and the month is MM", "MM"],
  [/(?<=[Hh]:)MM/, "MM is the month, and the minute is mm", "mm"],
  [/(?<=(?:mm|MM):)SS(?!S)/, "SS is a fraction, and the second is ss", "ss"],
  [/hh(?!.*a)(?<!a.*)/, "hh is the hour from 1 to 12, and there is no a to tell 5 from 17", "HH"],
];

const ISO_NAME = /^(?:iso(?:.?8601)?|rfc.?3339(?:nano)?|%\+)$/i;

export function checkStrftimeFormat(format: Argument, checker: Checker): void {
  if (!checkPercentFormat(format, "strftime", (text) => text, checker)) checkSlips(format, STRFTIME_SLIPS, checker);
}

export function checkMysqlFormat(format: Argument, checker: Checker): void {
  const respell = (text: string) => text.replace("%M", "%i").replace("%B", "%M").replace("%A", "%W");
  if (!checkPercentFormat(format, "MySQL", respell, checker)) checkSlips(format, MYSQL_SLIPS, checker);
}

export function checkJavaFormat(format: Argument, checker: Checker): void {
  const { text = "" } = format;
  const asStrftime = isGoLayout(text) ? translate(text, FROM_GO) : text;
  if (!/%[YymdHMSFT]/.test(asStrftime)) return checkSlips(format, JAVA_SLIPS, checker);
  const message = `this dialect takes a pattern of Java's, in which ${asStrftime === text ? "% is a plain character" : "digits are plain text"}`;
  checker.warn("foreignTimeFormat", format, message, { write: quoted(translate(asStrftime, TO_JAVA)) });
}

function checkPercentFormat(
  format: Argument,
  kind: string,
  respell: (text: string) => string,
  checker: Checker,
): boolean {
  const { text = "" } = format;
  const meant = ISO_NAME.test(text)
    ? "%Y-%m-%dT%H:%M:%S%z"
    : text.includes("%")
      ? text
      : isGoLayout(text)
        ? translate(text, FROM_GO)
        : isJavaPattern(text)
          ? fromJava(text)
          : text;
  if (meant === text) return false;
  const origin = ISO_NAME.test(text)
    ? "the name of a format"
    : isGoLayout(text)
      ? "a layout of Go's"
      : "a pattern of Java's";
  const message = `this is ${origin}, but a ${kind} format is needed, in which all of it is plain text`;
  checker.warn("foreignTimeFormat", format, message, { write: quoted(respell(meant)) });
  return true;
}

function checkSlips(format: Argument, slips: readonly Slip[], checker: Checker): void {
  const { text = "" } = format;
  const found = text.length > 100 ? [] : slips.filter(([sign]) => sign.test(text));
  if (found.length === 0) return;
  const cured = found.reduce((partly, [sign, , cure]) => partly.replace(sign, cure), text);
  checker.warn("confusedDirective", format, found[0]![1], { write: quoted(cured) });
}

const isGoLayout = (text: string) => /2006|15:04|Jan _?0?2/.test(text);
const isJavaPattern = (text: string) => /yyyy|uuuu|HH:mm|\bMM[-/.]dd|\bdd[-/. ]MM/i.test(text);

/** What stands in single quotes is plain text. */
function fromJava(pattern: string): string {
  return pattern
    .split("'")
    .map((piece, index) => (index % 2 === 1 ? piece : translate(piece, FROM_JAVA)))
    .join("");
}

function translate(text: string, table: Table): string {
  const tokens = Object.keys(table).sort((one, other) => other.length - one.length);
  // Inside a word, such as "at", these letters are more likely text.
  const patternOf = (token: string) => (/^[adhHMz]$/.test(token) ? `\\b${token}\\b` : token.replace(".", "\\."));
  return text.replace(new RegExp(tokens.map(patternOf).join("|"), "g"), (token) => table[token]!);
}
