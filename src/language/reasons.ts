import type { Key } from "../record/key.js";
import { describeMissing } from "../record/missing-field.js";
import type { LogRecord } from "../record/record.js";
import { whereabouts } from "../record/whereabouts.js";
import { excerpt } from "../runtime/errors.js";
import type { Match, Pattern } from "../values/regex/pattern.js";

/** One line of why a call comes out as it does. Names and values stand in quotes, so that they can be hidden. */
export interface Reason {
  readonly text: string;
  /** Given for a term of a condition. `text` is then the term, as the rule has it. */
  readonly holds?: boolean;
  readonly below?: readonly Reason[];
  readonly symptom?: Symptom;
}

/** What points to a mistake in the rule, if the other records have it too. */
export interface Symptom {
  /**
   * A `miss` is text that the call can do nothing with. A `nearMiss` is a detail that decides a condition. A `surprise`
   * is worth telling even of one record among many. So is a `partMatch`, if another record is a `wholeMatch`.
   */
  readonly kind: "missingField" | "miss" | "nearMiss" | "surprise" | "partMatch" | "wholeMatch";
  /** It quotes no value, and so is the same for many records. */
  readonly text: string;
  /** Rules in which this is found show that their writer knows. */
  readonly excuse?: RegExp;
}

/** Runs only in a program that is being explained, just before the call. It must not change the record. */
export type Explain = (record: LogRecord) => readonly Reason[];

/** Says that the field is missing, or else whatever `ofText` has to say. */
export function explainField(key: Key, ofText: (text: string) => readonly Reason[] = () => []): Explain {
  return (record) => {
    const text = record.text(key);
    return text === null ? [missingField(record, key)] : ofText(text);
  };
}

export function missingField(record: LogRecord, key: Key): Reason {
  const text = describeMissing(record, key) + whereabouts(record, key);
  return { text, symptom: { kind: "missingField", text } };
}

export function explainEach(keys: readonly Key[], explain: (key: Key) => Explain): Explain {
  const all = keys.map((key) => explain(key));
  return (record) => all.flatMap((explainOne) => explainOne(record));
}

export function explainValue(key: Key): Explain {
  return explainField(key, (text) => [{ text: describeField(key, text) }]);
}

/** For a read of the first of the fields that exists. */
export function explainRead(keys: readonly Key[]): Explain {
  const explain = explainEach(keys, explainField);
  return (record) => (keys.some((key) => record.text(key) !== null) ? [] : explain(record));
}

export function explainPattern(key: Key, pattern: Pattern): Explain {
  return explainField(key, (text) => {
    const match = pattern.search(text);
    if (match) return aboutCutWords(match, text);
    const hasLines = text.includes("\n") && /\.[*+]/.test(pattern.source) && !/\(\?\w*s/.test(pattern.source);
    return [
      noMatch("the pattern is not found", key, text),
      ...aboutUnescaped(pattern.source, key, text),
      ...(hasLines ? [miss("the text has several lines, and a dot matches a line end only after (?s)")] : []),
    ];
  });
}

/** A group at an end of the match has taken a part of a word or of a number. */
function aboutCutWords(match: Match, text: string): Reason[] {
  if (match.length === 1) return [];
  const [{ 0: whole, 1: first, index }, last] = [match, match.at(-1)];
  const [before, after] = [text.slice(Math.max(0, index - 2), index), text.slice(index + whole.length)];
  if (first && whole.startsWith(first) && /^\w[-.]$/.test(before) && /^\w/.test(first))
    return [miss("the match starts inside a word, since the first group takes no hyphen or dot")];
  return last && whole.endsWith(last) && /^\d+$/.test(last) && /^\.\d/.test(after)
    ? [miss("the match ends inside a number, since the last group takes no dot")]
    : [];
}

/** For a pattern that has not matched. */
export function aboutUnescaped(pattern: string, { name }: Key, text: string): Reason[] {
  const [special] = /[?([$+*]/.exec(pattern) ?? [];
  if (!special || !text.includes(pattern)) return [];
  return [nearMiss(`the field ${excerpt(name)} has this very text, but in a pattern ${special} needs a backslash`)];
}

/** For a field that is cut into pieces, one for each name. */
export function explainPieces(key: Key, names: number, restrict: boolean, count: (text: string) => number): Explain {
  return explainField(key, (text) => {
    const pieces = count(text);
    if (pieces > names && !restrict && pieces === text.trim().split(/ +/).length)
      return [miss("the last name gets one word, and the rest is left out; e_regex can take it all")];
    if (pieces === names || (pieces > names && !restrict)) return [];
    const outcome = restrict ? "restrict=True writes nothing" : "the last names get no value";
    const say = (cut: string) =>
      `${outcome}: there ${names === 1 ? "is 1 name" : `are ${names} names`}, and ${cut} is cut into ${pieces}`;
    return [miss(say(excerpt(text)), say(`the field ${excerpt(key.name)}`))];
  });
}

export function describeField({ name }: Key, text: string): string {
  return `the field ${excerpt(name)} is ${excerpt(text)}`;
}

export function miss(text: string, withoutValues = text): Reason {
  return { text, symptom: { kind: "miss", text: withoutValues } };
}

/** For a call that works, and is often misread. */
export function doubt(text: string, excuse: RegExp): Reason {
  return { text, symptom: { kind: "miss", text, excuse } };
}

export function nearMiss(text: string, withoutValues = text): Reason {
  return { text, symptom: { kind: "nearMiss", text: withoutValues } };
}

export function surprise(text: string, withoutValues = text): Reason {
  return { text, symptom: { kind: "surprise", text: withoutValues } };
}

/**
 * For a search that has succeeded. Where some values are the very text and others a longer word, the field holds
 * names, and one of them was meant.
 */
export function extentOfMatch(value: string, isWhole: boolean, remark: string): Symptom | undefined {
  if (isWhole) return { kind: "wholeMatch", text: "" };
  return /\s/.test(value) ? undefined : { kind: "partMatch", text: remark };
}

export function noMatch(cause: string, { name }: Key, text: string): Reason {
  const said = `${cause} in the field ${excerpt(name)}`;
  return miss(`no match: ${said}, which is ${excerpt(text)}`, said);
}

/** For text that is not of the `form` that a call needs, such as JSON. */
export function wrongForm(form: string, key: Key, text: string, outcome = "no match: "): Reason {
  return miss(
    `${outcome}${describeField(key, text)}, which is not ${form}`,
    `the field ${excerpt(key.name)} is not ${form}`,
  );
}

/** For a look-up. `lack` begins a sentence that the text would end. */
export function notListed(lack: string, { name }: Key, text: string): Reason {
  return miss(`no match: ${lack} ${excerpt(text)}`, `the look-up finds nothing for the field ${excerpt(name)}`);
}

export const BREAKS_NAME_RULE =
  "a name from the data must start with a letter, and go on with letters, digits or _ . -";

export function skippedKey(name: string, cause = BREAKS_NAME_RULE): Reason {
  return miss(`skipped the key ${excerpt(name)}: ${cause}`);
}
