import { operationMacro } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { branch, constant, DROP, NOTHING, RECORD } from "../../language/plan.js";
import { anything, checked, numeric } from "../../language/types.js";
import { combine, fingerprintOfArrival, fingerprintOfValue } from "../../record/fingerprint.js";
import type { LogRecord } from "../../record/record.js";
import { RuleError } from "../../runtime/errors.js";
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
    "Nothing is random. Records with an equal `key`, such as those of one trace, are kept or dropped together on " +
    "every replica. Without one, or where it is `None`, the record as it arrived decides: one that is sent again " +
    "has the same fate, and so do records that are equal in every byte. Each part of a split is judged apart. " +
    "What a smaller percentage keeps, a larger one keeps too.",
  isExtension: true,
  params: { percent, key: optional(anything, null) },
  effects: () => ({}),
  examples: [
    { code: 'e_sample(25, key=v("trace_id"))', record: { trace_id: "4bf92f00" }, gives: { trace_id: "4bf92f00" } },
    { code: 'e_if(v("level") == "debug", e_sample(0.5))', record: { level: "debug" }, gives: [] },
  ],
  expand: ({ percent, key }, { site }) =>
    branch([[{ kind: "call", callee: constant(isKept), args: [RECORD, percent, key], site }, NOTHING]], DROP),
});

function isKept(record: LogRecord, percent: number, key: Value): boolean {
  const fingerprint =
    key === null ? combine(fingerprintOfArrival(record.arrival), record.part) : fingerprintOfValue(key);
  return fingerprint < (percent / 100) * FINGERPRINTS;
}
