import { compileQuery, type Predicate } from "../../functions/search/predicate.js";
import { CompileError, Diagnostics, type Problem, type Span } from "../../language/diagnostics.js";
import { RuleError } from "../../runtime/errors.js";

/** `search | sql`, cut in two. */
export interface Query {
  readonly matches: Predicate;
  /** Where the SQL starts; undefined where there is none. */
  readonly sqlStart: number | undefined;
}

/** All before the first bar that is not quoted, escaped or doubled. */
const SEARCH = /^(?:\\.|"(?:\\.|[^\\"])*"|\|\||[^|])*/s;
const SQL_ALONE = /^\s*select\s/i;

/** Throws a `CompileError`. */
export function parseQuery(text: string): Query {
  if (SQL_ALONE.test(text)) return { matches: () => true, sqlStart: 0 };
  const [search] = SEARCH.exec(text)!;
  const sqlStart = text.slice(search.length + 1).trim() === "" ? undefined : search.length + 1;
  if (["", "*"].includes(search.trim())) return { matches: () => true, sqlStart };
  try {
    return { matches: compileQuery(search), sqlStart };
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    throw mistake(text, "syntax", { start: 0, end: search.trimEnd().length }, error.message, error.hint);
  }
}

/** An error that shows its place in the query, as one in rules does. */
export function mistake(query: string, problem: Problem, span: Span, message: string, hint?: string): CompileError {
  const diagnostics = new Diagnostics(query, "query");
  diagnostics.report(problem, span, message, hint);
  return new CompileError(diagnostics.all);
}
