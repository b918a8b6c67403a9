import { splitter } from "../../language/declare.js";
import { optional, perRecord } from "../../language/parameter.js";
import { explainEach, explainField } from "../../language/reasons.js";
import { choiceOf, fieldName, flag, text } from "../../language/types.js";
import { type Key, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { compareText } from "../../values/compare.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { intFromDigits, parseDouble } from "../../values/numbers.js";
import { likelyUnit } from "../../values/time/unix.js";
import { Float, type Int } from "../../values/value.js";
import { renamings } from "../mapping/types.js";

const NAME = keyOf("__name__");
const VALUE = keyOf("__value__");
const LABELS = keyOf("__labels__");
const TIME = keyOf("__time_nano__");

/** The zeros that make each unit nanoseconds. */
const PRECISIONS = { s: 9, ms: 6, us: 3, ns: 0 };
const DECIMAL = /^([+-]?\d+)(?:\.(\d*))?$/;

export const eToMetric = splitter({
  name: "e_to_metric",
  summary: "Replaces the record by one metric for each of the named fields.",
  details:
    "`names` and `labels` are a field, or a list of fields and `(field, new_name)` pairs. A missing one is skipped, " +
    "or fails the record where its `ignore_none_` argument is false. Without `time_field` the time is now. " +
    "The older `time` takes the time itself, whose size tells its unit.",
  params: {
    names: renamings,
    labels: optional(renamings, null),
    time_field: optional(fieldName, "__time__"),
    time_precision: optional(choiceOf(PRECISIONS), "s"),
    ignore_none_names: optional(flag, true),
    ignore_none_labels: optional(flag, true),
    time: perRecord(optional(text, null)),
  },
  examples: [
    {
      code: 'e_to_metric([("took", "latency_ms")], labels=["route", "host"])',
      record: { __time__: 1790000000, took: 31, route: "/pay", host: "web-1" },
      gives: {
        __name__: "latency_ms",
        __value__: "31.0",
        __labels__: "host#$#web-1|route#$#/pay",
        __time_nano__: "1790000000000000000",
      },
    },
  ],
  explain: ({ names, labels }) =>
    explainEach(
      [...names, ...(labels ?? [])].map(({ from }) => from),
      explainField,
    ),
  prepare(settings, context) {
    const { names, time_field: timeField, time_precision: precision } = settings;
    const labels = (settings.labels ?? []).toSorted((one, other) => compareText(one.to.name, other.to.name));
    return (record, { time: given }) => {
      const labelPairs = labels.flatMap(({ from, to }) => {
        const label = read(record, from, settings.ignore_none_labels);
        return label === null ? [] : `${to.name}#$#${label}`;
      });
      const time = given ?? record.text(timeField);
      const zeros = given === null ? precision : 9 - Math.log10(likelyUnit(new Float(Number(given))));
      const shared = record.copy();
      shared.retain(() => false);
      shared.write(LABELS, labelPairs.join("|"));
      shared.write(TIME, time === null ? nanoseconds(String(context.now()), PRECISIONS.ms) : nanoseconds(time, zeros));
      return names.flatMap(({ from, to }) => {
        const reading = read(record, from, settings.ignore_none_names);
        if (reading === null) return [];
        const metric = shared.copy();
        metric.write(NAME, to.name);
        metric.write(VALUE, measurement(from, reading));
        return metric;
      });
    };
  },
});

function read(record: LogRecord, key: Key, mayBeMissing: boolean): string | null {
  const text = record.text(key);
  if (text === null && !mayBeMissing) throw new RuleError(`the field ${excerpt(key.name)} is missing`);
  return text;
}

function measurement({ name }: Key, text: string): Float {
  const value = parseDouble(text);
  if (value === undefined) throw new RuleError(`the field ${excerpt(name)} is no number: ${excerpt(text)}`);
  return new Float(value);
}

/** Moves the decimal point in the text, because a double cannot hold a time to the nanosecond. */
function nanoseconds(time: string, zeros: number): Int {
  const [, whole, fraction = ""] = DECIMAL.exec(time.trim()) ?? [];
  if (whole === undefined) throw new RuleError(`the time is no number: ${excerpt(time)}`);
  return intFromDigits(whole + fraction.slice(0, zeros).padEnd(zeros, "0"));
}
