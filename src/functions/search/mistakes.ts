import type { Argument, Checker, Effects, Test } from "../../language/checks/behaviour.js";
import { checkBackslashes } from "../../language/checks/patterns.js";
import { quoted } from "../../language/checks/quoting.js";
import { cached } from "../../runtime/cache.js";
import { RuleError } from "../../runtime/errors.js";
import { lazyModule } from "../../runtime/lazy.js";
import type * as Foreign from "./foreign.js";
import { readQuery, type WrittenTerm } from "./parser.js";
import type { Query } from "./query.js";
import { literalOf } from "./wildcard.js";

/** A query without any of this has no other language's habits, whose patterns then need not be loaded. */
const SUSPECT =
  /['|&%~^{,;$\\+]|\.[.*]|(?:^|[\s(])[.-]|[!=]==?=|!=|<>|[=:] *[<>]|xx|\b(?:is|in|i?like|between|contains|matches|regexp|rlike|where|None|nil|null)\b|exists|v\(|\["/i;

const NETWORK = /^\d+(?:\.\d+){3}\/\d+$/;

const foreignQueries = lazyModule<typeof Foreign>("./foreign.js", import.meta.url);

const tryRead = cached((source): Partial<ReturnType<typeof readQuery>> => {
  try {
    return readQuery(source);
  } catch (error) {
    if (error instanceof RuleError) return {};
    throw error;
  }
});

export function checkQuery(argument: Argument, checker: Checker): void {
  const { text } = argument;
  if (text === undefined || checkBackslashes(argument, false, checker)) return;
  const foreign = SUSPECT.test(text) && foreignQueries().translateQuery(text);
  if (foreign) {
    const advice =
      foreign.query === undefined ? "see docs/language.md for the syntax of queries" : { write: quoted(foreign.query) };
    return checker.warn("foreignQuery", argument, foreign.message, advice);
  }
  const { terms = [] } = tryRead(text);
  const network = terms.find((term) => term.field !== undefined && NETWORK.test(term.text));
  if (network) {
    const hint = `write ip_cidrmatch(${quoted(network.text)}, v(${quoted(network.field!)}))`;
    return checker.warn(
      "foreignQuery",
      argument,
      "a query takes a network for plain text, which no address holds",
      hint,
    );
  }
  const stray = terms.findIndex((term, position) => position > 0 && isStray(term, terms[position - 1]!));
  if (stray === -1) return;
  const [message, hint, query] = explainStray(text, terms.slice(stray - 1));
  checker.warn("strayWords", argument, message, { hint: `write ${quoted(query)}${hint}`, write: quoted(query) });
}

/** Quotes show that text is meant to be looked for in every field. */
function isStray(term: WrittenTerm, previous: WrittenTerm): boolean {
  if (term.isGrouped) return false;
  if (term.field !== undefined) return term.joiner === "none" && term.field !== previous.field;
  const followsText = previous.field !== undefined && !previous.isGrouped;
  return !term.isQuoted && (term.joiner === "none" || (term.joiner === "or" && followsText));
}

function explainStray(
  source: string,
  [first, stray, ...rest]: readonly WrittenTerm[],
): [message: string, hint: string, query: string] {
  const { field, joiner, text } = stray!;
  const replaced = (start: number, end: number, replacement: string) =>
    source.slice(0, start) + replacement + source.slice(end);
  if (field !== undefined || (first!.isQuoted && joiner === "none")) {
    const between = source.slice(first!.end, stray!.start).replace(/\s+/, " and ");
    return [
      "terms side by side are alternatives, so one of them is enough",
      ", or put or between them",
      replaced(first!.end, stray!.start, between),
    ];
  }
  const others = rest.findIndex((term) => term.field !== undefined || term.joiner !== joiner);
  const last = [stray!, ...rest][others === -1 ? rest.length : others]!;
  const words = source.slice(first!.valueStart, last.end);
  if (first!.field === undefined) {
    const message = `words side by side are alternatives, so ${first!.text} or ${text} alone is enough`;
    return [
      message,
      " for the phrase, or put and or or between them",
      replaced(first!.valueStart, last.end, `"${words}"`),
    ];
  }
  const message = `${text} is not a value of ${first!.field}: the query holds for each record with ${text} in any field`;
  return [
    message,
    ", or quote the word if that is meant",
    replaced(first!.valueStart, last.end, joiner === "or" ? `(${words})` : `"${words}"`),
  ];
}

function queryOf({ constant }: Argument): Query | undefined {
  return typeof constant === "string" ? tryRead(constant).query : undefined;
}

export function fieldsOfQuery(argument: Argument): Effects {
  const namesIn = (query: Query): (string | undefined)[] =>
    query.kind === "term"
      ? [query.key?.name]
      : query.kind === "not"
        ? namesIn(query.operand)
        : query.operands.flatMap(namesIn);
  const query = queryOf(argument);
  const names = query ? namesIn(query) : [undefined];
  return { reads: names.includes(undefined) ? "any" : argument.map(() => names as string[]) };
}

export function testOfQuery(argument: Argument): Test | undefined {
  const testOf = (query: Query): Test | undefined => {
    if (query.kind === "not") return { kind: "not", operands: [testOf(query.operand)] };
    if (query.kind !== "term") return { kind: query.kind, operands: query.operands.map(testOf) };
    const text = query.test.kind === "equals" ? literalOf(query.test.wildcard) : undefined;
    return query.key && text !== undefined ? { kind: "equals", field: query.key.name, text } : undefined;
  };
  const query = queryOf(argument);
  return query && testOf(query);
}
