// Small things in a record that decide a condition against what its writer expects.
import { type Key, keyOf } from "../record/key.js";
import type { LogRecord } from "../record/record.js";
import { excerpt } from "../runtime/errors.js";
import { Evaluation } from "./evaluation.js";
import type { Expr } from "./plan.js";
import { nearMiss, type Reason } from "./reasons.js";

/** A query can have thousands. */
const MOST_WORDS = 200;
const SEEMS_FALSE = /^(?:0|0\.0|no|off|null|\[\]|\{\})$/i;

/** Decides the condition again for slightly different texts of each field that its `source` names. */
export function nearMissFinder(condition: Expr, source: string): (record: LogRecord, holds: boolean) => Reason[] {
  // Neither an escape nor the name of a function is text to find.
  const plain = source.replace(/\\.|\b\w+\((?=\s*(?:r?["'[]|\w+\())/g, " ");
  const distinct = (pattern: RegExp) => [...new Set(plain.match(pattern))].slice(0, MOST_WORDS);
  const words = distinct(/\p{L}+/gu).sort((one, other) => other.length - one.length);
  const spellings = new Map(words.map((word) => [word.toLowerCase(), word]));
  const anyWord = new RegExp(words.join("|"), "giu");
  const variants: [difference: string, vary: (text: string) => string][] = [
    [
      "were in the letter case that the rule has",
      (text) => text.replace(anyWord, (word) => spellings.get(word.toLowerCase()) ?? word),
    ],
    ["had no white space around its text", (text) => text.trim()],
    ["had no quotes around its text", (text) => text.replace(/^(["'])(.*)\1$/s, "$2")],
  ];
  const keys = distinct(/[\p{L}\d_.@-]+/gu)
    .map(keyOf)
    .filter(({ isSpecial }) => !isSpecial);

  const outcomeWith = (record: LogRecord, key: Key, text: string) => {
    const copy = record.copy();
    copy.write(key, text);
    return new Evaluation(copy).of(condition);
  };
  return (record, holds) =>
    keys.flatMap((key) => {
      const text = record.text(key);
      if (text === null) return [];
      const decisive = variants.find(
        ([, vary]) => vary(text) !== text && outcomeWith(record, key, vary(text)) !== holds,
      );
      return decisive ? nearMiss(`it would be ${!holds} if the field ${excerpt(key.name)} ${decisive[0]}`) : [];
    });
}

/** For text that is a whole condition, and has come out true. */
export function aboutTrueText(text: string): Reason[] {
  return SEEMS_FALSE.test(text) ? [nearMiss(`the text ${excerpt(text)} counts as true, since it is not empty`)] : [];
}
