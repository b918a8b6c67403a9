import { splitter } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { fieldName, flag } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { firstRow } from "../../values/csv.js";
import { tryParseJson } from "../../values/json/parse.js";
import { JsonText } from "../../values/json/text.js";
import { checkValueSize, limitError, currentLimits } from "../../runtime/limits.js";
import { isDict, type Value } from "../../values/value.js";
import { character, quote } from "../delimited/types.js";
import { jmespath, tryQuery } from "../structured/jmespath.js";

const OPENS_LIST = /^[ \t\n\r]*\[/;

export const eSplit = splitter({
  name: "e_split",
  summary: "Makes a record of each element of a field's JSON list, or of each cell of its CSV row.",
  details:
    "`jmes` picks the list or the text out of the field's JSON first. Each part is a copy of the record with its " +
    "element in `output`, or in the field itself. A record with nothing to split passes unchanged.",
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
  prepare({ field_name: key, sep, quote, lstrip, jmes, output }) {
    const format = { sep, quote, lstrip };
    const cut = (text: string) => firstRow(text, format);
    return (record) => {
      const field = record.get(key);
      const source = field && (jmes ? tryQuery(jmes, field) : field.text());
      return splitRecord(record, output ?? key, elementsOf(source, cut));
    };
  },
});

/** A copy of the record for each element; the record itself where there is none. */
export function splitRecord(record: LogRecord, output: Key, elements: readonly Value[]): LogRecord[] {
  if (elements.length === 0) return [record];
  if (elements.length > currentLimits().split_records) throw limitError("split_records", "the split");
  checkValueSize(elements.length * record.fields.length);
  return elements.map((element) => {
    const part = record.copy();
    const isPrinted = !record.keepsTypes && (isDict(element) || Array.isArray(element));
    part.write(output, isPrinted ? new JsonText(element) : (element ?? ""));
    return part;
  });
}

/** The items of a list, or of text that holds one; else the pieces that `cut` makes of the text. */
export function elementsOf(value: Value | undefined, cut: (text: string) => string[]): readonly Value[] {
  if (typeof value !== "string") return Array.isArray(value) ? value : [];
  const parsed = OPENS_LIST.test(value) ? tryParseJson(value) : undefined;
  return Array.isArray(parsed) ? parsed : cut(value);
}
