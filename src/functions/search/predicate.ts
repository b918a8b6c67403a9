import { kernel } from "../../kernel/kernel.js";
import { Row } from "../../kernel/layout.js";
import { Resident } from "../../kernel/resident.js";
import type { Parameter } from "../../language/parameter.js";
import { fromText } from "../../language/types.js";
import { NO_ROW } from "../../record/field-list.js";
import type { Key } from "../../record/key.js";
import { LogRecord } from "../../record/record.js";
import { isOwnText, spanOf } from "../../record/row-values.js";
import { cached } from "../../runtime/cache.js";
import { checkQuery } from "./mistakes.js";
import { numberIn } from "./number.js";
import { parseQuery } from "./parser.js";
import type { Comparison, Numeric, Query, Test } from "./query.js";
import { containing, equalling, literalOf, type TextTest } from "./wildcard.js";

/** A record, or a row of a table. */
export type Searchable = Pick<LogRecord, "text" | "someText">;

export type Predicate = (record: Searchable) => boolean;

type CompiledQuery = Predicate & { readonly source: string };

/** Throws a `RuleError` for a query string that does not parse. */
export const compileQuery = cached((source): CompiledQuery =>
  Object.assign(predicateOf(parseQuery(source)), { source }),
);

/** The parameter type of a query string. */
export const query: Parameter<CompiledQuery> = { ...fromText("query", compileQuery), check: checkQuery };

export function predicateOf(query: Query): Predicate {
  switch (query.kind) {
    case "and":
      return joined(query.operands.map(predicateOf), (left, right) => (record) => left(record) && right(record));
    case "or":
      return joined(query.operands.map(predicateOf), (left, right) => (record) => left(record) || right(record));
    case "not": {
      const operand = predicateOf(query.operand);
      return (record) => !operand(record);
    }
    case "term":
      if (!query.key) return inAnyField(textTestOf(query.test));
      return inBytes(query.key, query.test, inField(query.key, textTestOf(query.test)));
  }
}

/** Joins by halves, so that a list of thousands of terms is only a few calls deep. */
function joined(operands: readonly Predicate[], join: (left: Predicate, right: Predicate) => Predicate): Predicate {
  if (operands.length === 1) return operands[0]!;
  const half = operands.length >> 1;
  return join(joined(operands.slice(0, half), join), joined(operands.slice(half), join));
}

function inField(key: Key, passes: TextTest): Predicate {
  return (record) => {
    const text = record.text(key);
    return text !== null && passes(text);
  };
}

/** A term without wildcards is looked for where the field lies, and no string is made. */
function inBytes(key: Key, test: Test, inText: Predicate): Predicate {
  const literal = test.kind === "contains" || test.kind === "equals" ? literalOf(test.wildcard) : undefined;
  if (!literal?.isWellFormed() || literal === "") return inText;
  const size = Buffer.byteLength(literal);
  const isWhole = test.kind === "equals";
  let wanted: Resident | undefined;
  return (record) => {
    if (!(record instanceof LogRecord)) return inText(record);
    const row = record.find(key);
    if (row === NO_ROW) return false;
    let start = kernel.words[row + Row.Start]!;
    let end = kernel.words[row + Row.End]!;
    if (!isOwnText(kernel.words[row + Row.Kind]!)) {
      const span = spanOf(record.workspace, row);
      if (span === null) return false;
      ({ start, end } = span);
    }
    if (isWhole ? end - start !== size : end - start < size) return false;
    const { address } = (wanted ??= new Resident(Buffer.from(literal)));
    if (isWhole && kernel.bytes[start] !== kernel.bytes[address]) return false;
    return kernel.call.findBytes(start, end, address, size) < end;
  };
}

function inAnyField(passes: TextTest): Predicate {
  return (record) => record.someText(passes);
}

export function textTestOf(test: Test): TextTest {
  switch (test.kind) {
    case "contains":
      return containing(test.wildcard);
    case "equals":
      return equalling(test.wildcard);
    case "regex":
      return (text) => test.pattern.isFoundIn(text);
    case "compare":
      return COMPARISONS[test.operator](test.bound);
    case "range":
      return between(test.lowest, test.highest);
  }
}

const COMPARISONS: Readonly<Record<Comparison, (bound: Numeric) => TextTest>> = {
  "<": (bound) => (text) => numberIn(text) < bound,
  "<=": (bound) => (text) => numberIn(text) <= bound,
  "=": (bound) => between(bound, bound),
  ">=": (bound) => (text) => numberIn(text) >= bound,
  ">": (bound) => (text) => numberIn(text) > bound,
};

function between(lowest: Numeric, highest: Numeric): TextTest {
  return (text) => {
    const number = numberIn(text);
    return lowest <= number && number <= highest;
  };
}
