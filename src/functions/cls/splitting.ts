import type { Family } from "../../language/declaration.js";
import { splitter } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { fieldName, text } from "../../language/types.js";
import { type Key, keyOf } from "../../record/key.js";
import { MODES } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import type { Query } from "../../values/jmespath/index.js";
import { tryParseJson } from "../../values/json/parse.js";
import { splitCells } from "../../values/strings/cells.js";
import { type Dict, isDict } from "../../values/value.js";
import { type Cut, elementFinder } from "../events/elements.js";
import { explainSplit } from "../events/reasons.js";
import { splitRecord } from "../events/split.js";
import { separator } from "../string/types.js";
import { jmespath, tryQuery } from "../structured/jmespath.js";

const logSplit = splitter({
  name: "log_split",
  summary: "Makes a record of each element of a field's JSON list, or of each piece of its text.",
  details:
    "`jmes` picks the list or the text out of the field's JSON first. Each part has its element in `output`, " +
    "and loses the field. A record with nothing to split passes unchanged.",
  params: {
    field: fieldName,
    sep: optional(separator, ","),
    quote: optional(text, '"'),
    jmes: unlessEmpty(jmespath),
    output: unlessEmpty(fieldName),
  },
  effects: ({ field }) => ({ reads: field, writes: "any" }),
  examples: [
    { code: 'log_split("to", output="user")', record: { to: "ana,bo" }, gives: [{ user: "ana" }, { user: "bo" }] },
  ],
  explain: ({ field, sep, quote, jmes }) =>
    explainSplit(field, jmes, elementFinder(field, jmes, pieceCutter(sep, quote))),
  prepare({ field, sep, quote, jmes, output }) {
    const find = elementFinder(field, jmes, pieceCutter(sep, quote));
    return (record) => {
      const elements = find(record);
      if (elements.length > 0 && output && !output.equals(field)) record.remove(field);
      return splitRecord(record, output ?? field, elements);
    };
  },
});

const logSplitJsonarrayJmes = splitter({
  name: "log_split_jsonarray_jmes",
  summary: "Makes a record of each object of a field's JSON list, with the object's members as fields.",
  details: "`jmes` picks the list out of the JSON first. The field stays. A record without objects passes unchanged.",
  params: { field: fieldName, jmes: unlessEmpty(jmespath), prefix: optional(text, "") },
  effects: ({ field }) => ({ reads: field, writes: "any" }),
  examples: [
    {
      code: 'log_split_jsonarray_jmes("order", jmes="items", prefix="item_")\nfields_drop("order")',
      record: { order: '{"items": [{"sku": "pen"}, {"sku": "ink"}]}' },
      gives: [{ item_sku: "pen" }, { item_sku: "ink" }],
    },
  ],
  explain: ({ field, jmes }) => explainSplit(field, jmes, (record) => objectsIn(record, field, jmes)),
  run(record, { field, jmes, prefix }) {
    const objects = objectsIn(record, field, jmes);
    if (objects.length === 0) return [record];
    if (objects.length > currentLimits().split_records) throw limitError("split_records", "the split");
    const at = (index: number) => {
      const part = record.copy();
      for (const [name, value] of objects[index]!) part.extract(keyOf(prefix + String(name)), value, MODES.overwrite);
      return part;
    };
    return { length: objects.length, at };
  },
});

function pieceCutter(sep: string, quote: string): Cut {
  return (text) => (text.start === text.end ? [] : splitCells(text.text(), sep, quote));
}

function objectsIn(record: LogRecord, field: Key, jmes: Query | null): Dict[] {
  const picked = jmes ? tryQuery(jmes, record.json(field)) : record.text(field);
  const list = typeof picked === "string" ? tryParseJson(picked) : picked;
  return Array.isArray(list) ? list.filter(isDict) : [];
}

export const splitting: Family = { name: "Splitting", functions: [logSplit, logSplitJsonarrayJmes] };
