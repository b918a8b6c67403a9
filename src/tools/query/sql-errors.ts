import type { Problem } from "../../language/diagnostics.js";
import { messageOf } from "../../runtime/errors.js";
import { didYouMean } from "../../values/nearest.js";
import { mistake } from "./query.js";
import type { Rewrite } from "./rewrite.js";
import type { Translation } from "./translation.js";

/** An error of DuckDB's, with `errors_as_json` set. */
interface Report {
  readonly exception_type: string;
  readonly exception_message: string;
  readonly error_subtype?: string;
  /** In bytes. */
  readonly position?: string;
  readonly name?: string;
}

const PROBLEMS: Readonly<Record<string, Problem>> = {
  Parser: "syntax",
  Catalog: "unknownName",
  Binder: "misplaced",
  Permission: "offline",
};

/** DuckDB's error about the rewritten SQL, as one about the query that the user wrote. */
export function explain(
  error: unknown,
  translation: Translation,
  rewrite: Rewrite,
  fields: Iterable<string> = [],
): unknown {
  const report = reportOf(error);
  if (!report) return error;
  const [message = "", ...details] = report.exception_message.trim().split("\n");
  const offset =
    report.position && rewrite.origin(Buffer.from(rewrite.sql).toString("utf8", 0, Number(report.position)).length);
  // A function that fails on a value has no position, but its message starts with its name.
  const token = translation.tokenWhere(({ text, start }) =>
    typeof offset === "number" ? start === offset : message.startsWith(`${text}: `),
  );
  const span = token ?? (typeof offset === "number" ? { start: offset, end: offset + 1 } : undefined);
  if (!span) return new Error(`the query failed: ${message}`, { cause: error });
  if (report.error_subtype === "COLUMN_NOT_FOUND" && report.name !== undefined) {
    return mistake(
      rewrite.query,
      "unknownName",
      span,
      `there is no field ${report.name}`,
      missingFieldHint(report.name, fields),
    );
  }
  const problem = PROBLEMS[report.exception_type] ?? "badConstant";
  return mistake(rewrite.query, problem, span, message, hintFor(message, details));
}

function missingFieldHint(name: string, fields: Iterable<string>): string | undefined {
  if (/^__time(stamp)?__$/i.test(name)) return "name the field that holds the time, or set __time__ with --rules";
  return didYouMean(name, fields);
}

function hintFor(message: string, details: readonly string[]): string | undefined {
  if (message.includes("STRUCT(instant ")) return "this time has a zone of its own: take its .local or its .instant";
  if (/^No function matches.*VARCHAR/.test(message))
    return "a field is a number if all of its values are; try_cast(… as double) and cast(… as varchar) convert";
  return details.filter((line) => !/^Candidate (functions|macros):|loglathe_/.test(line.trim()))[0]?.trim();
}

function reportOf(error: unknown): Report | undefined {
  const [json] = /\{"exception_type".*\}/s.exec(messageOf(error)) ?? [];
  return json === undefined ? undefined : (JSON.parse(json) as Report);
}
