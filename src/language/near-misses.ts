// Small things in a record that decide a condition against what its writer expects.
import { type Key, keyOf } from "../record/key.js";
import type { LogRecord } from "../record/record.js";
import { excerpt } from "../runtime/errors.js";
import type { Dialect } from "./context.js";
import { Evaluation } from "./evaluation.js";
import type { Expr } from "./plan.js";
import { aboutUnescaped, nearMiss, type Reason } from "./reasons.js";

/** A query can have thousands. */
const MOST_WORDS = 200;
const SEEMS_FALSE = /^(?:0|0\.0|no?|f|off|disabled|null|\[\]|\{\})$/i;
const NUMBER = /^-?\d+(?:\.\d+)?$/;

/** A change of a field's text, with the words that end "it would be true if the field". */
type Variant = readonly [difference: string, vary: (text: string) => string];

/** Decides the condition again for slightly different texts of each field that its `source` names. */
export function nearMissFinder(
  condition: Expr,
  source: string,
  respell: Dialect["respell"],
): (record: LogRecord, holds: boolean) => Reason[] {
  // Neither an escape nor the name of a function is text to find.
  const plain = source.replace(/\\.|\b\w+\((?=\s*(?:r?["'[]|\w+\())/g, " ");
  const recased = caseChanger(plain);
  const variants = variantsFor(plain);
  const keys = distinct(plain, /[\p{L}\d_.@-]+/gu)
    .map(keyOf)
    .filter(({ isSpecial }) => !isSpecial);
  const patterns = source.includes("match") ? distinct(source, /(?<=, r?")[^"]+(?=")/g) : [];
  const asksForEmpty = /[=!]= *(?:""|'')/.test(source);

  const outcomeWith = (record: LogRecord, key: Key, text: string) => {
    const copy = record.copy();
    copy.write(key, text);
    return new Evaluation(copy).of(condition);
  };
  return (record, holds) =>
    keys.flatMap((key) => {
      const text = record.text(key);
      if (text === null) {
        if (source.includes('"null"') && record.has(key) && outcomeWith(record, key, "null") !== holds)
          return nearMiss(`the field ${excerpt(key.name)} is null, which is read as None, not as a word`);
        const isDecisive = asksForEmpty && outcomeWith(record, key, "") !== holds;
        return isDecisive
          ? nearMiss(`it would be ${!holds} if the field ${excerpt(key.name)} were empty, and not null or missing`)
          : [];
      }
      const literal = holds ? [] : patterns.flatMap((pattern) => aboutUnescaped(pattern, key, text));
      if (literal.length > 0) return literal;
      const decides = (varied: string) => varied !== text && outcomeWith(record, key, varied) !== holds;
      if (decides(recased(text))) return aboutLetterCase(key, source, respell);
      const decisive = variants.find(([, vary]) => decides(vary(text)));
      return decisive ? nearMiss(`it would be ${!holds} if the field ${excerpt(key.name)} ${decisive[0]}`) : [];
    });
}

/** Puts each of the rule's words in a text into the letter case that the rule has. */
function caseChanger(rule: string): (text: string) => string {
  const words = distinct(rule, /\p{L}+/gu).sort((one, other) => other.length - one.length);
  const spellings = new Map(words.map((word) => [word.toLowerCase(), word]));
  const anyWord = new RegExp(words.join("|"), "giu");
  return (text) => text.replace(anyWord, (word) => spellings.get(word.toLowerCase()) ?? word);
}

function aboutLetterCase({ name }: Key, source: string, respell: Dialect["respell"]): Reason {
  const cure = source.includes("e_search(")
    ? "use ~= and a pattern that starts with (?i)"
    : /(?:regex|e)_match/.test(source)
      ? "start the pattern with (?i)"
      : `compare ${respell(`str_lower(v(${excerpt(name)}))`) ?? "its lower case"} with lower-case text`;
  return nearMiss(`the field ${excerpt(name)} has the rule's text in another letter case; to ignore case, ${cure}`);
}

function variantsFor(rule: string): Variant[] {
  // A match tells by itself that it has found only a part.
  const parts = /==|!=|"\]/.test(rule) ? distinct(rule, /(?<=(?:[=!]= *"?|\["|, "))[^\s"()][^"()]{2,}/g) : [];
  return [
    ["had no white space around its text", (text) => text.trim()],
    ["had no quotes around its text", (text) => text.replace(/^(["'])(.*)\1$/s, "$2")],
    ["spelt its number as the rule does", (text) => (NUMBER.test(text) ? text.replace(/\.0+$|^0+(?=\d)/g, "") : text)],
    ...parts
      .map((part) => part.split(/ (?:and|or) /i)[0]!)
      .filter((part) => !NUMBER.test(part))
      .map((part): Variant => [
        `held no more than ${excerpt(part)}, since the whole text is compared`,
        (text) => (text.includes(part) ? part : text),
      ]),
  ];
}

function distinct(text: string, pattern: RegExp): string[] {
  return [...new Set(text.match(pattern))].slice(0, MOST_WORDS);
}

/** For text that is a whole condition, and has come out true. */
export function aboutTrueText(text: string): Reason[] {
  return SEEMS_FALSE.test(text) ? [nearMiss(`the text ${excerpt(text)} counts as true, since it is not empty`)] : [];
}
