import { checkThresholds } from "../../language/checks/thresholds.js";
import { operationMacro } from "../../language/declare.js";
import { oneOrMore, optional, pairs, step } from "../../language/parameter.js";
import { branch, DROP, NOTHING, sequence } from "../../language/plan.js";
import { flag } from "../../language/types.js";

export const eIf = operationMacro({
  name: "e_if",
  summary: "Runs each operation whose condition is true; a later condition sees earlier changes.",
  params: { arms: pairs(["condition", flag], ["operation", step]) },
  examples: [
    {
      code: 'e_if(v("status") == "500", e_set("alert", True))',
      record: { status: 500 },
      gives: { status: 500, alert: "true" },
    },
  ],
  expand: ({ arms }) => sequence(arms.map((arm) => branch([arm]))),
});

export const eIfElse = operationMacro({
  name: "e_if_else",
  summary: "Runs one of two operations.",
  details: "Without `when_false` it acts like `e_if`, and its condition must then depend on the record.",
  params: { condition: flag, when_true: step, when_false: optional(step, null) },
  examples: [{ code: 'e_if_else(e_has("user"), KEEP, e_set("user", "guest"))', record: {}, gives: { user: "guest" } }],
  expand({ condition, when_true, when_false }, { folder, site }) {
    // With nothing to decide and nothing to choose from, an argument has been forgotten.
    if (!when_false && condition.kind === "constant")
      folder.diagnostics.report("arity", site.span, `${site.label} needs when_false`);
    return branch([[condition, when_true]], when_false ?? NOTHING);
  },
});

export const eSwitch = operationMacro({
  name: "e_switch",
  summary: "Runs the operation of the first true condition, else the default.",
  params: { arms: pairs(["condition", flag], ["operation", step]), default: optional(step, null) },
  check: ({ arms }, checker) =>
    checkThresholds(
      arms.map(([condition]) => condition),
      checker,
    ),
  examples: [
    {
      code: 'e_switch(e_has("sql"), e_set("kind", "db"), e_has("url"), e_set("kind", "web"), default=DROP)',
      record: { url: "/" },
      gives: { url: "/", kind: "web" },
    },
  ],
  expand: ({ arms, default: otherwise }) => branch(arms, otherwise ?? NOTHING),
});

export const eCompose = operationMacro({
  name: "e_compose",
  summary: "Runs operations in order, as one.",
  params: { operations: oneOrMore("operation", step) },
  examples: [
    {
      code: 'e_if(e_has("pin"), e_compose(e_drop_fields("pin"), e_set("masked", True)))',
      record: { pin: "1234" },
      gives: { masked: "true" },
    },
  ],
  expand: ({ operations }) => sequence(operations),
});

export const eDrop = operationMacro({
  name: "e_drop",
  summary: "Drops the record where the condition is true. `DROP` is short for `e_drop()`.",
  params: { condition: optional(flag, true) },
  examples: [{ code: 'e_drop(v("level") == "debug")', record: { level: "debug" }, gives: [] }],
  expand: ({ condition }) => branch([[condition, DROP]]),
});

export const eKeep = operationMacro({
  name: "e_keep",
  summary: "Drops the record where the condition is false. `KEEP` is short for `e_keep()`.",
  params: { condition: optional(flag, true) },
  examples: [{ code: 'e_keep(e_has("order"))', record: { order: 1 }, gives: { order: 1 } }],
  expand: ({ condition }) => branch([[condition, NOTHING]], DROP),
});
