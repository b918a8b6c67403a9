import { lazy } from "../../runtime/lazy.js";

/** The queries that people write who know SQL, Lucene, VRL or grep. Most of them parse, and mean something else. */

type Rewrite = string | ((...groups: string[]) => string) | undefined;

const FIELD = String.raw`([A-Za-z_@][\w.@-]*)`;
const VALUE = String.raw`("[^"]*"|'[^']*'|[^\s()]+)`;
const COMPARES = String.raw`(?:[=~<>!]=|[:<=>])`;

const unquoted = (value: string) => value.replace(/^(["'/])(.*)\1$/s, "$2");
const term = (value: string) => (/^[\w*?./-]+$/.test(unquoted(value)) ? unquoted(value) : `"${unquoted(value)}"`);
const alternatives = (list: string) =>
  `(${list
    .split(/\s*[,|]\s*/)
    .map(term)
    .join(" or ")})`;
const negated = (not: string | undefined) => (not ? "not " : "");
const asWords = (word: string) =>
  `a query has no operator "${word}": it and the words beside it are text to find in any field`;

/** A pattern that starts where a term does, what the query does instead, and how it is put right. */
const HABITS: readonly (readonly [pattern: string, message: string, rewrite: Rewrite])[] = [
  [
    String.raw`(?:\* *)?\| *(?:select|where|stats|parse)\b.*`,
    "a query has no pipe, so its words are text to find in any field",
    undefined,
  ],
  [String.raw`^\s*where\s+(?=[\w.]+ *${COMPARES})`, "where is text to find in any field", ""],
  [
    String.raw`(?:\$?\.|\$(?=[a-z]))FIELD(?= *${COMPARES})`,
    "the sign is a part of the field's name, and no record has that field",
    "$1",
  ],
  [
    String.raw`(?:v\(|attributes\[|body\[)["']FIELD["'][)\]]`,
    "a query names a field plainly, and takes all of this for text",
    "$1",
  ],
  [
    String.raw`FIELD +is +(not +)?(?:null|none|empty)\b`,
    asWords("is"),
    (field, not) => `${not ? "" : "not "}${field}: *`,
  ],
  [
    String.raw`FIELD *(==?|!=) *(?:None|nil|null)(?![^\s)])`,
    "this compares with the word, and is false where the field is missing",
    (field, operator) => `${operator === "!=" ? "" : "not "}${field}: *`,
  ],
  [String.raw`(?:_exists_: *|exists\()FIELD\)?`, "this does not ask whether the field exists", "$1: *"],
  [
    String.raw`FIELD +(not +)?in *[([]([^()[\]]*)[)\]]`,
    asWords("in"),
    (field, not, list) => `${negated(not)}${field} == ${alternatives(list.trim())}`,
  ],
  [
    String.raw`FIELD +(not +)?i?like +VALUE`,
    asWords("like"),
    (field, not, value) => `${negated(not)}${field} == ${term(value.replaceAll("%", "*"))}`,
  ],
  [String.raw`FIELD +between +([\d.]+) +and +([\d.]+)`, asWords("between"), "$1: [$2, $3]"],
  [
    String.raw`FIELD +(not +)?contains +VALUE`,
    asWords("contains"),
    (field, not, value) => `${negated(not)}${field}: ${term(value)}`,
  ],
  [
    String.raw`FIELD +(?:matches|regexp|rlike|~) +VALUE`,
    asWords("matches"),
    (field, value) => `${field} ~= "${unquoted(value)}"`,
  ],
  [
    String.raw`FIELD *(?:!==?|<>) *VALUE`,
    "a query has no operator for unequal",
    (field, value) => `not ${field} == ${term(value)}`,
  ],
  [String.raw`FIELD *=== *`, "the third = is a part of the text that is compared", "$1 == "],
  [
    String.raw`FIELD *([=!])~ *VALUE`,
    "the operator for a regular expression is ~=",
    (field, sign, value) => `${sign === "!" ? "not " : ""}${field} ~= "${unquoted(value)}"`,
  ],
  [String.raw`FIELD *=([<>]) *(?=\d)`, "this compares with text that starts with the second sign", "$1 $2= "],
  [String.raw`FIELD *: *([<>]=?) *(?=[\d-])`, "after a colon the sign is text that the field must contain", "$1 $2 "],
  [
    String.raw`FIELD *: *\{ *([\d.]+) +to +([\d.]+) *\}`,
    "braces make no range, so these are words to find",
    "($1 > $2 and $1 < $3)",
  ],
  [
    String.raw`FIELD *: *(\d+)\.\.(\d+)(?![^\s)])`,
    "this is no range, but text that the field must contain",
    "$1: [$2, $3]",
  ],
  [
    String.raw`FIELD *(?::|==?) *([1-5])xx(?![^\s)])`,
    "x is a plain letter; ? stands for any one character",
    "$1 == $2??",
  ],
  [
    String.raw`-(?=FIELD *${COMPARES})`,
    "the minus is a part of the field's name, and no record has that field",
    "not ",
  ],
  [String.raw`\+(?=FIELD *${COMPARES})`, "the plus is a part of the field's name, and no record has that field", ""],
  [
    String.raw`FIELD *(?::|==?|~=) */((?=[^/]*(?:[\\^$|(+[]|\.\*))(?:\\.|[^\\/"])+)/(?![^\s)])`,
    "slashes make no regular expression, but are text to find",
    '$1 ~= "$2"',
  ],
  [
    String.raw`FIELD *(?::|==?) *"?(\^[^\s"]+|[^\s"()]*(?:\\[dws][+*{]|\.\+|(?<![\d.])\.\*(?=\w))[^\s"()]*)"?`,
    "this is text with wildcards, not a regular expression",
    '$1 ~= "$2"',
  ],
  [
    String.raw`FIELD *(:|==?) *\(?([\w.-]+(?:(?:\||, ?)[\w.-]+)+)\)?(?![^\s)]| *${COMPARES})`,
    "alternatives are joined with or; this sign is text that must be found",
    (field, operator, list) => `${field}${operator === ":" ? ":" : " =="} ${alternatives(list)}`,
  ],
  [
    String.raw`[a-z]+(?:\|[a-z]+)+(?![^\s)])`,
    "alternatives are joined with or; this | is text that must be found",
    (list) => alternatives(list),
  ],
  [
    String.raw`(?:FIELD *(${COMPARES}) *)?'([^'"]*)'(?![^\s)])`,
    "single quotes do not quote: they are a part of the text that must be found",
    (field, operator, value) => `${field ? `${field}${operator === ":" ? "" : " "}${operator} ` : ""}"${value}"`,
  ],
  [String.raw`FIELD *(?::|==?) *%([\w ./-]+)%`, "% is a plain character; * stands for any text", '$1: "$2"'],
  [String.raw`&(?= )`, "a single & is text to find in any field", "and"],
  [String.raw`\|(?= )`, "a single | is text to find in any field", "or"],
  [
    String.raw`(FIELD *${COMPARES} *[\w.]+)[,;] *(?=FIELD *${COMPARES})`,
    "the comma is a part of the text that is compared",
    "$1 and ",
  ],
];

const habits = lazy(() =>
  HABITS.map(([source, message, rewrite]) => {
    const own = source.replaceAll("FIELD", FIELD).replaceAll("VALUE", VALUE);
    // What stands in quotes, and a regular expression, are passed over.
    return {
      pattern: new RegExp(String.raw`(?<![^\s(!])(?:${own})|("(?:\\.|[^"\\])*"|~= *[^\s"'/]\S*)`, "gi"),
      message,
      rewrite,
    };
  }),
);

/** Undefined where the query has none of these habits. `query` is what was most likely meant, if that can be said. */
export function translateQuery(source: string): { message: string; query: string | undefined } | undefined {
  let first: string | undefined;
  let query = source;
  let isTranslatable = true;
  for (const { pattern, message, rewrite } of habits()) {
    query = query.replace(pattern, (match: string, ...rest: unknown[]) => {
      const groups = rest.slice(0, -3) as string[];
      if (rest.at(-3) !== undefined) return match;
      first ??= message;
      isTranslatable &&= rewrite !== undefined;
      if (typeof rewrite === "function") return rewrite(...(groups.length > 0 ? groups : [match]));
      return rewrite?.replace(/\$(\d)/g, (_, group: string) => groups[Number(group) - 1]!) ?? "";
    });
  }
  return first === undefined ? undefined : { message: first, query: isTranslatable ? query : undefined };
}
