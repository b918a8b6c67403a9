import { lazy } from "../../runtime/lazy.js";
import type { Fix, Span } from "../diagnostics.js";
import type { Problem } from "../problems.js";

/** What people write who know VRL, OTTL, Python, SQL or a shell, and what the language has for it. */

export interface Explanation {
  readonly problem: Problem;
  readonly span: Span;
  readonly message: string;
  readonly hint?: string;
  readonly fix?: Fix;
}

/** `pattern` is tried where the parser gave up. In the texts, `$1` is its group; `write` replaces all that it matched. */
type Habit = readonly [pattern: RegExp, message: string, hint: string, write?: string];

const FIELD = String.raw`[A-Za-z_@][\w.@]*`;
const habit = (source: string) => new RegExp(source.replaceAll("FIELD", FIELD), "y");

const SET = 'write a field with e_set("$1", …)';
const READ = 'read a field with v("$1")';
const CONDITIONAL = "write e_if(condition, operation)";
const PATTERN = 'a pattern is a string: regex_match(v("name"), r"…")';

const statementHabits = lazy((): Habit[] => [
  [
    /[\w./~-]+\.(?:dsl|txt|rules|py|conf)(?=\s*$)/y,
    "this is the name of a file, where rules are expected",
    "in a configuration, the key for a file is rules_file",
  ],
  [
    /\.\s*\|?=(?!=)/y,
    "the record cannot be assigned to",
    'e_json("message") and its kin write the fields that they find',
  ],
  [habit(String.raw`\.(FIELD)\s*=(?![=~])\s*([^\n#]*[^\s#])`), "a field is not written with =", SET, 'e_set("$1", $2)'],
  [habit(String.raw`(?:v\(|\w+\[)["'](FIELD)["'][)\]]\s*=(?![=~])`), "a field is not written with =", SET],
  [habit(String.raw`(?:(?:let|var|const|local) +)?(FIELD)(?:, *\w+)?\s*:?=(?![=~])`), "there are no variables", SET],
  [
    /(?:select|delete +from|update)\s+[\w*"`]/iy,
    "rules are not SQL",
    "filter with e_keep(e_search(…)), and choose fields with e_keep_fields; loglathe query runs SQL",
  ],
  [/\*\s*\|/y, "rules are not a query", "filter with e_keep(e_search(…)), and write fields with e_set"],
  [/(?:where|filter|when)\s+[^\s(]/iy, "there are no clauses", "keep records with e_keep(condition)"],
  [/- +(?=\w+\()/y, "rules are not a YAML list", "write one call a line, without the dash", ""],
  [
    /(?:rules|rules_file|listeners|tests|dialect):(?=\s)/y,
    "this is YAML, where rules are expected",
    "the name of a configuration or a test ends in .yaml",
  ],
  [
    habit(String.raw`FIELD *: *[\w"*/[(]`),
    "a query is not a rule by itself",
    "keep what it finds with e_keep(e_search('…'))",
  ],
]);

const valueHabits = lazy((): Habit[] => [
  [
    habit(String.raw`(?:\$?\.|[@%])(FIELD)`),
    "a field is not read by a path",
    `${READ}, and name one with "$1"`,
    'v("$1")',
  ],
  [/\.(?![\w."])/y, "there is no value for the whole record", "name the fields; e_pack_fields gathers them in one"],
  [/\$\{([\w.-]+)\}/y, "a parameter stands inside a string", 'write "$&"', '"$&"'],
  [habit(String.raw`\$(FIELD)`), "there are no variables", `${READ}, and a parameter with "\${$1}"`],
  [/(?<=[=!]=)=/y, "there is no operator with three signs", "use == or !=", ""],
  [/!(?!=)\s*/y, "the operator ! is not part of the language", "use not", "not "],
  [/\/((?:\\.|[^\\/"\n])+)\//y, "a pattern is a string, without slashes", 'write r"…"', 'r"$1"'],
  [/`([^`"\n]*)`/y, "text does not stand in backticks", "use double quotes", '"$1"'],
]);

const operatorHabits = lazy((): Habit[] => [
  [/!(?=\()/y, "a call has no !", "leave it out; on_error says what becomes of a record on which a call fails", ""],
  [/[=!]?~=?/y, "there is no operator $& outside a query", PATTERN],
  [/=>|->/y, "there is no operator $&", "a named argument is name=value, a dict is {key: value}, and >= compares"],
  [/=/y, "= does not compare", "use ==", "=="],
  [/\?\?/y, "the operator ?? is not part of the language", 'use v("name", default=…) or op_ifnull'],
  [/\?(?=[^\n]*:)/y, "the operator ?: is not part of the language", "use op_if(condition, a, b)"],
  [/(?:where|when|unless|then)\b/iy, "$& is not part of the language", CONDITIONAL],
  [/(?:i?like|rlike|regexp|matches)\b/iy, "the operator $& is not part of the language", PATTERN],
  [/contains\b/iy, "the operator $& is not part of the language", 'use op_in(v("name"), "text")'],
  [/between\b/iy, "the operator $& is not part of the language", 'write 1 <= ct_int(v("name")) <= 9'],
  [/IS\b/y, "the operator IS is not part of the language", 'a missing field is v("name") == None'],
  [/as\b/iy, "as is not part of the language", 'write a field with e_set("name", …), or rename one with e_rename'],
]);

/** For text at the start of a statement that does not parse. */
export function explainStatement(source: string, start: number): Explanation | undefined {
  return explain(statementHabits(), source, start);
}

/** For text where a value should start. */
export function explainValue(source: string, start: number): Explanation | undefined {
  return explain(valueHabits(), source, start);
}

/** For text after a value, where that should end. */
export function explainOperator(source: string, start: number): Explanation | undefined {
  return explain(operatorHabits(), source, start);
}

function explain(habits: readonly Habit[], source: string, start: number): Explanation | undefined {
  for (const [pattern, message, hint, write] of habits) {
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (!match) continue;
    const fill = (text: string) => text.replace(/\$([&12])/g, (_, group: string) => match[Number(group) || 0]!);
    const span = { start, end: start + match[0].length };
    const fix = write === undefined ? undefined : { span, text: fill(write) };
    return { problem: "syntax", span, message: fill(message), hint: fill(hint), fix };
  }
  return undefined;
}
