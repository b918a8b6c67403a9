/** The Python that the language leaves out, and what to write in its place. */

/** A hint, and where it is certain, the spelling that takes the place of the operator or of the whole operation. */
interface OperatorHint {
  readonly hint: string;
  readonly operator?: string;
  readonly call?: (left: string, right: string) => string;
}

const calls = (name: string, more = ""): OperatorHint => ({
  hint: `use ${name}${more}`,
  call: (left, right) => `${name}(${left}, ${right})`,
});
const contains = (name: string): OperatorHint => ({
  hint: `use ${name}(container, element); several comparisons can also be joined with or`,
  call: (element, container) => `${name}(${container}, ${element})`,
});

export const OPERATOR_HINTS = new Map<string, OperatorHint>([
  ["+", { hint: 'use str_join("", …) to join text, or op_sum to add numbers' }],
  ["-", calls("op_sub")],
  ["*", calls("op_mul")],
  ["/", calls("op_div_true")],
  ["//", calls("op_div_floor")],
  ["%", { hint: "use op_mod, or str_format for text" }],
  ["**", calls("op_pow")],
  ...["&", "&&", "AND"].map((symbol) => [symbol, { hint: "use and", operator: "and" }] as const),
  ...["|", "||", "OR"].map((symbol) => [symbol, { hint: "use or", operator: "or" }] as const),
  ["^", calls("op_pow", " for a power")],
  ["<<", { hint: "use op_mul" }],
  [">>", { hint: "use op_div_floor" }],
  ["in", contains("op_in")],
  ["IN", contains("op_in")],
  ["not", contains("op_not_in")],
  ["not in", contains("op_not_in")],
  ["is", { hint: "use ==", operator: "==" }],
  ["is not", { hint: "use !=", operator: "!=" }],
]);

const ONLY_CALLS = "a rule is a list of calls, such as e_set(…)";
const BRANCHES = "use e_if(condition, operation) or e_if_else for steps, and op_if(condition, a, b) for values";
const FAILURES = "a rule that fails, fails its record alone, and on_error says what becomes of that";

export const KEYWORD_HINTS = new Map([
  ...["if", "elif", "else"].map((word) => [word, BRANCHES] as const),
  ...["for", "while"].map((word) => [word, "e_split makes a record of each element"] as const),
  ...["try", "except", "finally", "raise"].map((word) => [word, FAILURES] as const),
  ["del", 'use e_drop_fields("name")'],
  ["pass", "use KEEP"],
  ..."import from def class lambda return yield with global assert break continue"
    .split(" ")
    .map((word) => [word, ONLY_CALLS] as const),
]);
