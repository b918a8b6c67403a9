import type { Argument, Test } from "../../language/checks/behaviour.js";
import { operation, reader } from "../../language/declare.js";
import { oneOrMore, optional, pairs, perRecord } from "../../language/parameter.js";
import { constant, type Expr, RECORD } from "../../language/plan.js";
import { explainRead } from "../../language/reasons.js";
import { anything, fieldName, mode } from "../../language/types.js";
import { checkFallback, checkReadAsCondition, checkWrites } from "./mistakes.js";
import { explainPresence } from "./reasons.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { explainWrites } from "./write-reasons.js";

const reading = reader({
  name: "v",
  summary: "Reads the first of the fields that exists, as text.",
  details: "A name is first an exact key, then a dotted path into nested objects. A null counts as missing.",
  params: { keys: oneOrMore("key", fieldName), default: perRecord(optional(anything, null)) },
  returns: "field",
  effects: ({ keys }) => ({ reads: keys }),
  check: ({ keys, default: fallback }, checker) => checkFallback(keys, fallback, checker),
  checkAsCondition: checkReadAsCondition,
  examples: [
    { code: 'v("pod.name")', record: { pod: { name: "web-1" } }, gives: "web-1" },
    { code: 'v("user", "login", default="nobody")', record: { status: 401 }, gives: "nobody" },
  ],
  explain: ({ keys }) => explainRead(keys),
  prepare({ keys }) {
    const [only] = keys;
    if (only && keys.length === 1) return (record, inputs) => record.text(only) ?? inputs.default;
    return (record, inputs) => {
      for (const key of keys) {
        const text = record.text(key);
        if (text !== null) return text;
      }
      return inputs.default;
    };
  },
});

export const v: typeof reading = {
  ...reading,
  kind: "expression",
  lower(invocation) {
    const call = reading.lower(invocation) as Expr;
    const [key, ...others] = invocation.args.keys as Expr[];
    const fallback = invocation.args.default as Expr;
    const isPlain = key?.kind === "constant" && others.length === 0 && fallback.kind === "constant";
    if (call.kind !== "call" || !isPlain || fallback.value !== null) return call;
    const only = key.value as Key;
    return { ...call, asSpan: { ...call, callee: constant((record: LogRecord) => record.span(only)), args: [RECORD] } };
  },
};

export const eHas = reader({
  name: "e_has",
  summary: "Whether the field exists, even if it is empty.",
  params: { key: fieldName },
  returns: "bool",
  effects: ({ key }) => ({ reads: key }),
  tests: ({ key }) => presenceOf(key),
  examples: [{ code: 'e_has("trace")', record: { trace: "" }, gives: "true" }],
  explain: ({ key }) => explainPresence(key),
  run: (record, { key }) => record.has(key),
});

export const eNotHas = reader({
  name: "e_not_has",
  summary: "Whether the field is missing.",
  params: { key: fieldName },
  returns: "bool",
  effects: ({ key }) => ({ reads: key }),
  tests: ({ key }) => ({ kind: "not", operands: [presenceOf(key)] }),
  examples: [{ code: 'e_not_has("trace")', record: { level: "info" }, gives: "true" }],
  explain: ({ key }) => explainPresence(key),
  run: (record, { key }) => !record.has(key),
});

export const eSet = operation({
  name: "e_set",
  summary: "Writes values to fields.",
  details:
    "All values are computed before any is written, and `None` writes nothing. If a field's name is computed from " +
    "the record and turns out to be a mark such as `__output__`, or protocol data, that write is skipped.",
  params: { writes: pairs(["key", fieldName], ["value", { ...anything, takesSpan: true }]), mode: mode("overwrite") },
  effects: ({ writes, mode }) => ({ sets: writes, mode }),
  check: ({ writes }, checker, call) => checkWrites(writes, checker, call),
  examples: [
    { code: 'e_set("env", "prod", "retries", 3)', record: {}, gives: { env: "prod", retries: "3" } },
    { code: 'e_set("team", "platform", mode="fill")', record: { team: "shop" }, gives: { team: "shop" } },
  ],
  explain: ({ writes }) => explainWrites(writes),
  run(record, { writes, mode }) {
    for (let index = 0; index < writes.length; index++) record.write(writes[index]![0], writes[index]![1], mode);
  },
});

function presenceOf({ converted: key }: Argument<{ readonly name: string }>): Test | undefined {
  return key && { kind: "has", field: key.name };
}
