import type { Key } from "../record/key.js";
import { describeMissing } from "../record/missing-field.js";
import type { LogRecord } from "../record/record.js";
import { excerpt } from "../runtime/errors.js";
import type { Pattern } from "../values/regex/pattern.js";

/** One line of why a call comes out as it does. Names and values stand in quotes, so that they can be hidden. */
export interface Reason {
  readonly text: string;
  /** Given for a term of a condition. `text` is then the term, as the rule has it. */
  readonly holds?: boolean;
  readonly below?: readonly Reason[];
}

/** Runs only in a program that is being explained, just before the call. It must not change the record. */
export type Explain = (record: LogRecord) => readonly Reason[];

/** Says that the field is missing, or else whatever `ofText` has to say. */
export function explainField(key: Key, ofText: (text: string) => readonly string[] = () => []): Explain {
  return (record) => {
    const text = record.text(key);
    return (text === null ? [describeMissing(record, key)] : ofText(text)).map((text) => ({ text }));
  };
}

export function explainEach(keys: readonly Key[], explain: (key: Key) => Explain): Explain {
  const all = keys.map((key) => explain(key));
  return (record) => all.flatMap((explainOne) => explainOne(record));
}

export function explainValue(key: Key): Explain {
  return explainField(key, (text) => [describeField(key, text)]);
}

/** For a read of the first of the fields that exists. */
export function explainRead(keys: readonly Key[]): Explain {
  const explain = explainEach(keys, explainField);
  return (record) => (keys.some((key) => record.text(key) !== null) ? [] : explain(record));
}

export function explainPattern(key: Key, pattern: Pattern): Explain {
  return explainField(key, (text) => (pattern.isFoundIn(text) ? [] : [noMatch("the pattern is not found", key, text)]));
}

/** For a field that is cut into pieces, one for each name. */
export function explainPieces(key: Key, names: number, restrict: boolean, count: (text: string) => number): Explain {
  return explainField(key, (text) => {
    const pieces = count(text);
    if (pieces === names || (pieces > names && !restrict)) return [];
    const outcome = restrict ? "restrict=True writes nothing" : "the last names get no value";
    return [
      `${outcome}: there ${names === 1 ? "is 1 name" : `are ${names} names`}, and ${excerpt(text)} is cut into ${pieces}`,
    ];
  });
}

export function describeField({ name }: Key, text: string): string {
  return `the field ${excerpt(name)} is ${excerpt(text)}`;
}

export function noMatch(cause: string, { name }: Key, text: string): string {
  return `no match: ${cause} in the field ${excerpt(name)}, which is ${excerpt(text)}`;
}

export const BREAKS_NAME_RULE =
  "a name from the data must start with a letter, and go on with letters, digits or _ . -";

export function skippedKey(name: string, cause = BREAKS_NAME_RULE): string {
  return `skipped the key ${excerpt(name)}: ${cause}`;
}
