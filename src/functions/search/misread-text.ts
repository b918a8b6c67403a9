// Text in a query that is taken as it stands, where the record shows that more was meant by it.
import { nearMiss, type Reason } from "../../language/reasons.js";
import { type Key, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import { textTestOf } from "./predicate.js";
import type { Test } from "./query.js";
import { literalOf } from "./wildcard.js";

const PERCENT = "in a query % is plain text, and the wildcard is *";

/** For a term that is false. */
export function aboutMisreadText(record: LogRecord, key: Key | undefined, test: Test, isQuoted: boolean): Reason[] {
  if (test.kind !== "contains" && test.kind !== "equals") return [];
  const literal = literalOf(test.wildcard);
  if (!literal) return [];
  if (literal.includes("%")) {
    const matches = textTestOf({ kind: test.kind, wildcard: literal.split("%").map((run) => [run]) });
    // Where the values have the sign too, it is meant. Alone, it would match anything.
    const passes = (text: string | null) => text !== null && !text.includes("%") && matches(text);
    return /[^%]/.test(literal) && (key ? passes(record.text(key)) : record.someText(passes))
      ? [nearMiss(PERCENT)]
      : [];
  }
  if (!key || isQuoted || test.kind !== "equals" || literal === key.name) return [];
  const other = record.text(keyOf(literal));
  // `level == error` is sound, also for a record with a field named error.
  if (other === null || (other !== record.text(key) && !areCounterparts(key.name, literal))) return [];
  const [left, right] = [excerpt(key.name), excerpt(literal)];
  return [nearMiss(`${right} is text here, not the field of that name; v(${left}) == v(${right}) compares two fields`)];
}

/** Names of several words that differ in one, as `src_ip` and `dst_ip` do. */
function areCounterparts(...names: [string, string]): boolean {
  const [one, other] = names.map((name) => name.split(/[_.-]|(?<=[a-z])(?=[A-Z])/)) as [string[], string[]];
  const differences = one.filter((word, position) => word !== other[position]);
  return one.length > 1 && one.length === other.length && differences.length === 1;
}
