// Why a query or a match holds, term by term.
import {
  describeField,
  type Explain,
  explainField,
  explainValue,
  extentOfMatch,
  nearMiss,
  type Reason,
  surprise,
  wrongForm,
} from "../../language/reasons.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import type { Pattern } from "../../values/regex/pattern.js";
import { aboutMisreadText } from "./misread-text.js";
import { numberIn } from "./number.js";
import { readQuery } from "./parser.js";
import { textTestOf } from "./predicate.js";
import type { Query } from "./query.js";
import { literalOf } from "./wildcard.js";

type Term = Extract<Query, { kind: "term" }>;
type Decide = (record: LogRecord) => Reason;

const PRECEDENCE = 'it is true only because "and" binds before "or"; parentheses say which is meant';

export function explainQuery(source: string): Explain {
  const { query, terms } = readQuery(source);
  const texts = terms.map(({ start, end, field, isGrouped }) => {
    const text = source.slice(start, end).trim();
    return isGrouped ? `${text} (for ${field})` : text;
  });
  const decide = decider(query, texts.values());
  const misread = /[()]/.test(source.replace(/"(?:\\.|[^"\\])*"/g, "")) ? undefined : withOrFirst(query);
  const decideMisread = misread && decider(misread, texts.values());
  return (record) => {
    const whole = decide(record);
    // The condition's own line stands for the outermost `and` or `or`.
    const reasons = "operands" in query ? whole.below! : [whole];
    return decideMisread && decideMisread(record).holds !== whole.holds ? [...reasons, surprise(PRECEDENCE)] : reasons;
  };
}

/** `a or b and c` as `(a or b) and c`. Undefined where that is no likely reading, as of `a and b or c and d`. */
function withOrFirst(query: Query): Query | undefined {
  if (query.kind !== "or" || new Set(query.operands.map(({ kind }) => kind === "and")).size < 2) return undefined;
  const groups: Query[][] = [[]];
  for (const operand of query.operands) {
    const [first, ...others] = operand.kind === "and" ? operand.operands : [operand];
    groups.at(-1)!.push(first!);
    groups.push(...others.map((other) => [other]));
  }
  return { kind: "and", operands: groups.map((operands) => ({ kind: "or", operands })) };
}

/** `texts` has the terms in the order in which they are written. */
function decider(query: Query, texts: Iterator<string, undefined>): Decide {
  if (query.kind === "term") return termDecider(query, texts.next().value!);
  if (query.kind === "not") {
    const decide = decider(query.operand, texts);
    return (record) => {
      const operand = decide(record);
      return { text: "not", holds: !operand.holds, below: [operand] };
    };
  }
  const operands = query.operands.map((operand) => decider(operand, texts));
  const isAnd = query.kind === "and";
  return (record) => {
    const below = untilDecided(operands, !isAnd, record);
    return { text: isAnd ? "all of these" : "any of these", holds: below.at(-1)!.holds, below };
  };
}

function termDecider(term: Term, text: string): Decide {
  const decide = testDecider(term, text);
  return (record) => {
    const reason = decide(record);
    if (reason.holds) return reason;
    return {
      ...reason,
      below: [...reason.below!, ...aboutMisreadText(record, term.key, term.test, text.includes('"'))],
    };
  };
}

function testDecider({ key, test }: Term, text: string): Decide {
  const passes = textTestOf(test);
  if (key) {
    const needsNumber = test.kind === "compare" || test.kind === "range";
    const describe = (value: string) =>
      needsNumber && Number.isNaN(numberIn(value))
        ? wrongForm("a number", key, value, "")
        : { text: describeField(key, value) };
    const sought = test.kind === "contains" ? literalOf(test.wildcard) : undefined;
    return fieldDecider(text, key, passes, (value) =>
      sought && value.includes(sought) ? describeFind(key, sought, value) : describe(value),
    );
  }
  return (record) => {
    const found = record.keys().find((name) => isPassing(record.text(name), passes));
    return {
      text,
      holds: record.someText(passes),
      below: found ? explainValue(found)(record) : [{ text: "no field holds this text" }],
    };
  };
}

/** For `field: sought`, which is often taken for equality. */
function describeFind(key: Key, sought: string, value: string): Reason {
  const text = describeField(key, value);
  const remark = (place: string) => `a colon also finds ${place}; == compares the whole text`;
  const pieces = value.split(sought);
  const isInLongerNumber = pieces
    .slice(1)
    .every((after, index) => areDigits(sought.at(-1), after[0]) || areDigits(sought[0], pieces[index]!.at(-1)));
  if (!isInLongerNumber || /\s/.test(value))
    return { text, symptom: extentOfMatch(value, value === sought, remark(`${excerpt(sought)} in a longer value`)) };
  const inNumber = remark("the digits inside a longer number");
  return surprise(`${text}, and ${inNumber}`, inNumber);
}

function areDigits(one = "", other = ""): boolean {
  return /\d\d/.test(one + other);
}

export function explainMatch(key: Key, pattern: Pattern, isFull: boolean): Explain {
  return explainField(key, (text) => [describeMatch(key, pattern, isFull, text)]);
}

/** `decisive` is the outcome of a pair after which no other is tried. */
export function explainMatches(
  tests: readonly (readonly [Key, Pattern])[],
  isFull: boolean,
  decisive: boolean,
): Explain {
  const pairs = tests.map(([key, pattern]) =>
    fieldDecider(
      `${excerpt(key.name)} matches ${pattern.source}`,
      key,
      (text) => (isFull ? pattern.matchesWhole(text) : pattern.isFoundIn(text)),
      (text) => describeMatch(key, pattern, isFull, text),
    ),
  );
  return (record) => untilDecided(pairs, decisive, record);
}

function describeMatch(key: Key, pattern: Pattern, isFull: boolean, text: string): Reason {
  const isPart = isFull && !pattern.matchesWhole(text) && pattern.isFoundIn(text);
  if (!isPart) return { text: describeField(key, text) };
  const remark = (subject: string) => `the pattern matches only a part of ${subject}, which needs full=False`;
  return nearMiss(`${describeField(key, text)}, and ${remark("it")}`, remark(`the field ${excerpt(key.name)}`));
}

function fieldDecider(
  text: string,
  key: Key,
  passes: (text: string) => boolean,
  describe: (text: string) => Reason,
): Decide {
  const explain = explainField(key, (value) => [describe(value)]);
  return (record) => ({ text, holds: isPassing(record.text(key), passes), below: explain(record) });
}

function isPassing(text: string | null, passes: (text: string) => boolean): boolean {
  return text !== null && passes(text);
}

function untilDecided(terms: readonly Decide[], decisive: boolean, record: LogRecord): Reason[] {
  const tried: Reason[] = [];
  for (const decide of terms) {
    tried.push(decide(record));
    if (tried.at(-1)!.holds === decisive) break;
  }
  return tried;
}
