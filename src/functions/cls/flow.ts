import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { emitter, operationMacro } from "../../language/declare.js";
import { optional, pairs, step } from "../../language/parameter.js";
import { branch, DROP, NOTHING } from "../../language/plan.js";
import { anything, flag, text } from "../../language/types.js";
import { eCompose, eDrop, eIfElse, eKeep } from "../flow/control.js";
import { eOutput } from "../flow/output.js";

export const tIf = operationMacro({
  name: "t_if",
  summary: "Runs the operation where the condition is true.",
  details: 'Beside all that is false in SLS, the text `"0"` is false.',
  params: { condition: flag, op: step },
  examples: [{ code: 't_if(v("failed"), fields_set("alert", 1))', record: { failed: "0" }, gives: { failed: "0" } }],
  expand: ({ condition, op }) => branch([[condition, op]]),
});

const tIfNot = operationMacro({
  name: "t_if_not",
  summary: "Runs the operation where the condition is false.",
  params: { condition: flag, op: step },
  examples: [{ code: 't_if_not(v("user"), fields_set("user", "guest"))', gives: { user: "guest" } }],
  expand: ({ condition, op }) => branch([[condition, NOTHING]], op),
});

export const tSwitch = operationMacro({
  name: "t_switch",
  summary: "Runs the operation of the first true condition, and drops a record that meets none.",
  params: { arms: pairs(["condition", flag], ["op", step]) },
  examples: [
    { code: 't_switch(v("sql"), log_output("db"), v("url"), log_output("web"))', record: { ping: 1 }, gives: [] },
  ],
  expand: ({ arms }) => branch(arms, DROP),
});

const TOPIC_NAME = /^.{0,250}/su;

const logAutoOutput = emitter({
  name: "log_auto_output",
  summary: "Sends the record to the route `topic_name`; nothing more runs on it.",
  details:
    "The name loses every `|`, and is cut to 250 characters. " +
    "The other parameters describe a topic to create, which is the shipper's business: they have no effect.",
  params: {
    topic_name: text,
    logset_name: anything,
    index_options: optional(anything, "all_index"),
    period: optional(anything, 3),
    storage_type: optional(anything, "hot"),
    hot_period: optional(anything, 0),
  },
  examples: [
    { code: 'log_auto_output(v("app"), "apps")', record: { app: "a|b" }, gives: { app: "a|b", __output__: "ab" } },
  ],
  continues: false,
  run(record, { topic_name: name }) {
    const sent = record.copy();
    sent.output = TOPIC_NAME.exec(name.replaceAll("|", ""))![0] || undefined;
    return sent;
  },
});

export const flow: Family = {
  name: "Flow",
  functions: [
    tIf,
    tIfNot,
    alias(eIfElse, {
      name: "t_if_else",
      params: { condition: "condition", op1: "when_true", op2: { is: "when_false", default: undefined } },
      examples: [{ code: 't_if_else("0", fields_set("on", 1), fields_set("on", 0))', gives: { on: "0" } }],
    }),
    tSwitch,
    alias(eCompose, {
      name: "compose",
      examples: [{ code: 'compose(fields_set("a", 1), fields_rename("a", "b"))', gives: { b: "1" } }],
    }),
    alias(eDrop, {
      name: "log_drop",
      summary: "Drops the record where the condition is true.",
      params: { condition: { is: "condition", as: flag } },
      examples: [{ code: 'log_drop(op_lt(v("ms"), 10))', record: { ms: "9" }, gives: [] }],
    }),
    alias(eKeep, {
      name: "log_keep",
      summary: "Drops the record where the condition is false.",
      params: { condition: { is: "condition", as: flag } },
      examples: [{ code: 'log_keep(has_field("order"))', record: { order: 1 }, gives: { order: 1 } }],
    }),
    alias(eOutput, {
      name: "log_output",
      params: { alias: { is: "name", as: text } },
      examples: [{ code: 'log_output("audit")', record: { id: 1 }, gives: { id: 1, __output__: "audit" } }],
    }),
    logAutoOutput,
  ],
};
