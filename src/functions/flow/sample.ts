import { operationMacro } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { branch, constant, DROP, NOTHING, RECORD } from "../../language/plan.js";
import { type Explain, miss } from "../../language/reasons.js";
import { anything, checked, numeric } from "../../language/types.js";
import { combine, fingerprintOfArrival, fingerprintOfValue } from "../../record/fingerprint.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { toText } from "../../values/text.js";
import { Float, type Value } from "../../values/value.js";

const FINGERPRINTS = 2 ** 32;

const percent = checked("number from 0 to 100", (value, context) => {
  const number = numeric.convert(value, context);
  const share = number instanceof Float ? number.value : Number(number);
  if (!(share >= 0 && share <= 100)) throw new RuleError(`expected 0 to 100, got ${toText(number)}`);
  return share;
});

export const eSample = operationMacro({
  name: "e_sample",
  summary: "Keeps about `percent` of the records, and drops the others.",
  details:
    "The choice is not random. Records with an equal `key`, such as those of one trace, are kept or dropped " +
    "together on every replica. If `key` is left out or is `None`, the choice depends on the bytes of the record " +
    "as it arrived. So a record that is sent again gets the same choice, and so do identical records. Each part of " +
    "a split is chosen separately. A larger percentage keeps every record that a smaller one keeps.",
  isExtension: true,
  params: { percent, key: optional(anything, null) },
  effects: () => ({}),
  check({ key }, checker) {
    if (key.text === undefined) return;
    const message = "this key is the same text for every record, so either all are kept or none";
    checker.warn("nameForValue", key, message, { write: `v(${checker.source(key)})` });
  },
  examples: [
    { code: 'e_sample(25, key=v("trace_id"))', record: { trace_id: "4bf92f00" }, gives: { trace_id: "4bf92f00" } },
    { code: 'e_if(v("level") == "debug", e_sample(0.5))', record: { level: "debug" }, gives: [] },
  ],
  expand({ percent, key }, { site }) {
    const explanation = { args: { percent, key }, preparer: () => explainSample };
    return branch(
      [[{ kind: "call", callee: constant(isKept), args: [RECORD, percent, key], site, explanation }, NOTHING]],
      DROP,
    );
  },
});

function isKept(record: LogRecord, percent: number, key: Value): boolean {
  const fingerprint =
    key === null ? combine(fingerprintOfArrival(record.arrival), record.part) : fingerprintOfValue(key);
  return fingerprint < (percent / 100) * FINGERPRINTS;
}

function explainSample(args: Record<string, unknown>): Explain {
  const { percent, key } = args as { percent: number; key: Value };
  const subject = key === null ? "the record as it arrived" : `the key ${excerpt(toText(key))}`;
  const describe = (record: LogRecord) => ({
    text: `${subject} is ${isKept(record, percent, key) ? "inside" : "outside"} the sample`,
  });
  if (percent === 0 || percent >= 1) return (record) => [describe(record)];
  const share = `${percent} is a percentage, and keeps 1 record in ${Math.round(100 / percent)}`;
  const asFraction = miss(`${share}; for that fraction, write ${Number((percent * 100).toPrecision(12))}`);
  return (record) => (isKept(record, percent, key) ? [describe(record)] : [describe(record), asFraction]);
}
