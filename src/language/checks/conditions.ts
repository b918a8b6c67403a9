import type { Argument, CheckedCall, Checker } from "./behaviour.js";
import { FieldFacts } from "./field-facts.js";
import { quoted } from "./quoting.js";

const QUERY = /[\w)"] *(?:[=~!<>]=|[=<>]|:(?!\/\/)) *\S|\S (?:and|or|not|in|like|contains) \S/i;
const NAME = /^[A-Za-z_@][\w.:@-]*$/;
const TRUTH = /^(?:true|false|none|[01]|)$/i;

/** For the condition of an operation. */
export function checkCondition(condition: Argument, owner: CheckedCall, facts: FieldFacts, checker: Checker): void {
  const { text, test, kind, constant } = condition;
  const outcome = (holds: boolean) => `always ${holds}${consequenceOf(holds, owner)}`;
  const warn = (message: string, hint: string) => checker.warn("constantCondition", condition, message, hint);
  if (text !== undefined) {
    if (TRUTH.test(text) || text.replace(/\$\{[\w.-]+\}/, "") === "") return;
    const fields = { e_drop: "e_drop_fields", e_keep: "e_keep_fields" }[owner.behaviour.name];
    if (!fields || !NAME.test(text) || QUERY.test(text)) return warnOfText(condition, outcome(true), checker);
    const write = `${fields}(${quoted(text)})`;
    const hint = `for the field write ${write}; a condition is e_has(${quoted(text)}), or a comparison of v(${quoted(text)})`;
    return checker.warn("constantCondition", condition, `text as a condition is ${outcome(true)}`, {
      hint,
      write,
      over: owner,
    });
  }
  condition.call?.behaviour.checkAsCondition?.(condition, checker);
  if (test && !facts.where(test, true, undefined)) {
    if (new FieldFacts().where(test, true, undefined)) {
      return warn(
        `the conditions before this one leave it ${outcome(false)}`,
        "join alternatives with or, in one condition",
      );
    }
    return warn(
      `no record can meet all of this, so it is ${outcome(false)}`,
      "a field has one value: join alternatives with or",
    );
  }
  if (test && !new FieldFacts().where(test, false, undefined)) {
    return warn(
      `every record meets a part of this, so it is ${outcome(true)}`,
      "to rule out several values, join the tests with and",
    );
  }
  if (kind === "list" && !condition.call && condition.parts.length > 0) {
    return warn(
      `a list as a condition is ${outcome(true)}`,
      "join conditions with and or with or; e_drop_fields removes fields",
    );
  }
  if (kind === "text" && constant !== undefined && checker.context.dialect.isTrue(constant)) {
    warn(
      `this gives the same text for every record, so it is ${outcome(true)}`,
      'to try a pattern, write regex_match(v("name"), …)',
    );
  }
}

/** For a condition inside a value: a side of `and`, or the first argument of `op_if`. */
export function checkOperand(operand: Argument, whole: Argument, checker: Checker): void {
  const { text, constant } = operand;
  operand.call?.behaviour.checkAsCondition?.(operand, checker);
  // `v("level") == "warn" or "error"`
  const comparison = whole.parts.find(({ test }) => test?.kind === "equals")?.parts.find(({ field }) => field);
  if (comparison && whole.test?.kind === "or" && constant !== undefined && operand.kind !== "bool") {
    const write = `${checker.source(comparison)} == ${checker.source(operand)}`;
    return checker.warn("constantCondition", operand, "or joins whole conditions, and this one is always true", {
      write,
    });
  }
  const [read, fallback] = whole.parts;
  const isFallback =
    operand === fallback && constant !== undefined && operand.kind !== "bool" && !QUERY.test(text ?? "");
  if (whole.operator === "or" && whole.parts.length === 2 && read!.kind === "text" && isFallback)
    return warnOfOr(whole, checker);
  if (text === undefined || TRUTH.test(text)) return;
  const isBesideCondition = whole.test !== undefined && whole.constant === undefined && constant !== undefined;
  if (isBesideCondition || QUERY.test(text)) warnOfText(operand, "always true", checker);
}

/** For `v("a") or "text"`, which in Python gives one of the two. */
export function warnOfOr(whole: Argument, checker: Checker): void {
  const write = `op_ifnull(${whole.parts.map((part) => checker.source(part)).join(", ")})`;
  checker.warn("mixedKinds", whole, "unlike in Python, or gives True or False, and not one of its sides", { write });
}

function warnOfText(condition: Argument, outcome: string, checker: Checker): void {
  const text = condition.text!;
  const source = checker.source(condition);
  if (!QUERY.test(text) && NAME.test(text)) {
    const hint = `write e_has(${source}) to ask for the field, or compare v(${source})`;
    return checker.warn("constantCondition", condition, `text as a condition is ${outcome}`, {
      hint,
      write: `e_has(${source})`,
    });
  }
  if (/^\s*(?:not )?\w+\(/.test(text)) {
    return checker.warn("constantCondition", condition, `a condition in quotes is text, which is ${outcome}`, {
      write: text,
    });
  }
  if (checker.context.dialect.respell("e_search") !== undefined) {
    const message = `without e_search a query is only text, which is ${outcome}`;
    return checker.warn("constantCondition", condition, message, { write: `e_search(${source})` });
  }
  const [, field, value] = /^\s*([\w.]+) *(?:==?|:) *["']?([\w./-]+)["']?\s*$/.exec(text) ?? [];
  const advice = field
    ? { write: `v("${field}") == "${value}"` }
    : 'compare a field without quotes around it all: v("name") == "text"';
  checker.warn(
    "constantCondition",
    condition,
    `this dialect has no queries, and text as a condition is ${outcome}`,
    advice,
  );
}

function consequenceOf(holds: boolean, { behaviour }: CheckedCall): string {
  const drops = { e_drop: holds, e_keep: !holds }[behaviour.name];
  return drops === undefined ? "" : drops ? ", and every record is dropped" : ", and no record is dropped";
}
