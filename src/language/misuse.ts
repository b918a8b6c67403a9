import { nearest } from "../values/nearest.js";
import type { Dialect } from "./context.js";
import type { Declaration } from "./declaration.js";
import { type Diagnostics, MOST_SHOWN, type Span } from "./diagnostics.js";
import { NAMED_STEPS } from "./plan.js";
import type { Call, Name, Node } from "./syntax/tree.js";

/** What a bare name most likely stands for, by its place: quoted `text`, or the value of a `field`. */
export type NameRole = "text" | "field" | undefined;

const FOREIGN_CONSTANTS = new Map(Object.entries({ nil: "None", undefined: "None", abort: "DROP" }));

/** The expression that gives what an operation would write. */
const VALUE_FORMS = new Map(
  Object.entries({
    e_if: "op_if(condition, a, b)",
    e_if_else: "op_if(condition, a, b)",
    t_if: "op_if(condition, a, b)",
    t_if_else: "op_if(condition, a, b)",
    e_regex: "regex_select",
    ext_regex: "regex_select",
    e_json: "json_select",
    ext_json: "json_select",
    e_split: "str_split",
  }),
);

/** Reports names that are unknown, and values and operations in each other's place, each with the likeliest cure. */
export class Misuse {
  private unknownFunctions = 0;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly dialect: Dialect,
  ) {}

  unknownFunction({ name, span }: Name): void {
    // To look for a like name is slow, and only so many errors are shown.
    if (++this.unknownFunctions > MOST_SHOWN + 1)
      return this.diagnostics.report("unknownFunction", span, `unknown function ${name}`);
    const { message, hint, meant } = this.dialect.explainMissing(name);
    this.diagnostics.report(
      "unknownFunction",
      span,
      message,
      hint,
      meant === undefined ? undefined : { span, text: meant },
    );
  }

  unknownName({ name, span }: Name, role: NameRole): void {
    const report = (hint: string, text?: string) =>
      this.diagnostics.report(
        "unknownName",
        span,
        `unknown name ${name}`,
        hint,
        text === undefined ? undefined : { span, text },
      );
    const { constants, functions } = this.dialect;
    if (functions.has(name)) return report(`call it: ${name}(…)`);
    // `node` and `prop` are far more often fields than slips for None and DROP.
    const known = [...constants.keys(), ...NAMED_STEPS.keys()];
    const slip = /[A-Z]/.test(name) ? nearest(name, known) : known.find((word) => word.toLowerCase() === name);
    const meant = FOREIGN_CONSTANTS.get(name) ?? slip;
    if (meant !== undefined) return report(`did you mean ${meant}?`, meant);
    const spelling = role && (role === "text" ? `"${name}"` : `v("${name}")`);
    report(`text needs quotes, "${name}", and a field is read with v("${name}")`, spelling);
  }

  operationForValue({ name, span }: Name): void {
    const form = VALUE_FORMS.get(name);
    const hint = form
      ? `for a value, use ${form}`
      : "an operation is a line of its own, or an argument of e_if or e_compose";
    this.diagnostics.report("misplaced", span, `${name} is an operation, but a value is needed here`, hint);
  }

  /** An operation follows another, in a call that takes a condition before each. */
  operationForCondition({ callee }: Call, { span }: Node): void {
    const message = `${callee.name} takes pairs of a condition and an operation, so a condition is needed here`;
    this.diagnostics.report("misplaced", span, message, "e_compose(…) runs several operations as one");
  }

  /** `[one, other]` or `one and other`, where one operation is needed. */
  severalOperations(span: Span, operations: readonly Node[]): void {
    const text = `e_compose(${operations.map((node) => this.diagnostics.source(node.span)).join(", ")})`;
    const hint = "e_compose(…) runs several as one";
    this.diagnostics.report("misplaced", span, "these are several operations, but one is needed here", hint, {
      span,
      text,
    });
  }

  valueForOperation(node: Node, declaration?: Declaration): void {
    const subject = node.kind === "call" ? `${node.callee.name} gives a value` : "this is a value";
    const [hint, text] = this.useOf(node, declaration);
    const fix = text === undefined ? undefined : { span: node.span, text };
    this.diagnostics.report("misplaced", node.span, `${subject}, but an operation is needed here`, hint, fix);
  }

  private useOf(node: Node, declaration: Declaration | undefined): [hint: string, write?: string] {
    if (node.kind === "dict")
      return ["this looks like a record: is the file of records given in the place of the rules?"];
    if (node.kind === "literal" && typeof node.value === "string") {
      const step = node.value.toUpperCase();
      if (NAMED_STEPS.has(step)) return [`write ${step}, without quotes`, step];
      return ['write it to a field with e_set("name", …), or choose between values with op_if'];
    }
    if (
      (declaration?.aliasOf?.target ?? declaration)?.returns === "bool" ||
      (node.kind !== "call" && node.kind !== "literal")
    ) {
      return ["a condition does nothing by itself: use it in e_keep(…), e_drop(…) or e_if(…)"];
    }
    const field = node.kind === "call" ? this.subjectOf(node) : undefined;
    if (field === undefined) return ["write it to a field with e_set, or use it as a condition"];
    const text = `e_set(${field}, ${this.diagnostics.source(node.span)})`;
    return [`it changes no field by itself: write e_set(${field}, …)`, text];
  }

  /** The source of the name in `f(v("name"), …)`. */
  private subjectOf({ positional: [first] }: Call): string | undefined {
    const name = first?.kind === "call" && first.callee.name === "v" ? first.positional[0] : undefined;
    return name && this.diagnostics.source(name.span);
  }
}
