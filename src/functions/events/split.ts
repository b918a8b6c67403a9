import { splitter } from "../../language/declare.js";
import type { Parts } from "../../language/generation.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { fieldName, flag } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { checkValueSize, limitError, currentLimits } from "../../runtime/limits.js";
import { cellCutter } from "../../values/cells.js";
import { character, quote } from "../delimited/types.js";
import { jmespath } from "../structured/jmespath.js";
import { elementFinder, type Elements } from "./elements.js";
import { explainSplit } from "./reasons.js";

export const eSplit = splitter({
  name: "e_split",
  summary: "Makes a record of each element of a field's JSON list, or of each cell of its CSV row.",
  details:
    "`jmes` picks the list or the text out of the field's JSON first. Each part is a copy of the record with its " +
    "element in `output`, or in the field itself. A line break inside the text is part of its cell, " +
    "unless it is `sep`. A record with nothing to split passes unchanged.",
  params: {
    field_name: fieldName,
    sep: optional(character, ","),
    quote,
    lstrip: optional(flag, true),
    jmes: unlessEmpty(jmespath, null),
    output: unlessEmpty(fieldName, null),
  },
  effects: ({ field_name, output }) => ({ reads: field_name, writes: [field_name, output] }),
  examples: [
    { code: 'e_split("to")', record: { to: "ana, bo" }, gives: [{ to: "ana" }, { to: "bo" }] },
    {
      code: 'e_split("order", jmes="items[*].sku", output="sku")\ne_drop_fields("order")',
      record: { id: 7, order: '{"items": [{"sku": "pen"}, {"sku": "ink"}]}' },
      gives: [
        { id: 7, sku: "pen" },
        { id: 7, sku: "ink" },
      ],
    },
  ],
  explain: ({ field_name: key, sep, quote, lstrip, jmes }) =>
    explainSplit(key, jmes, elementFinder(key, jmes, cellCutter({ sep, quote, lstrip }))),
  prepare({ field_name: key, sep, quote, lstrip, jmes, output }) {
    const find = elementFinder(key, jmes, cellCutter({ sep, quote, lstrip }));
    return (record) => splitRecord(record, output ?? key, find(record));
  },
});

/** A copy of the record for each element; the record itself where there is none. */
export function splitRecord(record: LogRecord, output: Key, elements: Elements): Parts {
  const { length } = elements;
  if (length === 0) return [record];
  if (length > currentLimits().split_records) throw limitError("split_records", "the split");
  checkValueSize(length * record.fields.size);
  const at = (index: number) => {
    const part = record.copy(true);
    part.write(output, elements.at(index) ?? "");
    return part;
  };
  return { length, at };
}
