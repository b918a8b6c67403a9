import { expression } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { checked, mismatch, text } from "../../language/types.js";
import { cutRow } from "../../values/cells.js";
import type { CsvFormat } from "../../values/csv.js";
import { tryParseJson } from "../../values/json/parse.js";
import { checkValueSize } from "../../runtime/limits.js";
import { replace } from "../../values/strings/edit.js";
import { toTextOrNull } from "../../values/text.js";
import { tuple, type Value } from "../../values/value.js";
import { character } from "./types.js";

const csvFormat = checked("(sep, quote)", (value, context): CsvFormat => {
  if (!Array.isArray(value) || value.length !== 2) return mismatch("a separator and a quote", value);
  return { sep: character.convert(value[0]!, context), quote: character.convert(value[1]!, context), lstrip: true };
});
const parse = withDefault(csvFormat, tuple([",", '"']));

export const strZip = expression({
  name: "str_zip",
  summary: "Pairs the items of two CSV rows or lists, and gives the pairs as one CSV row.",
  details: "`lparse` and `rparse` say how the two rows are read. Items without a partner are left out.",
  params: {
    value1: text,
    value2: text,
    combine_sep: withDefault(text, "#"),
    sep: withDefault(character, ","),
    quote: withDefault(character, '"'),
    lparse: parse,
    rparse: parse,
  },
  returns: "text",
  examples: [{ code: 'str_zip("db1, db2", "200, 502", combine_sep="=")', gives: "db1=200,db2=502" }],
  run({ value1, value2, combine_sep, sep, quote, lparse, rparse }) {
    const [left, right] = [itemsOf(value1, lparse), itemsOf(value2, rparse)];
    let row = "";
    for (let position = 0; position < Math.min(left.length, right.length); position++) {
      row += (position > 0 ? sep : "") + cellOf(left[position]! + combine_sep + right[position]!, sep, quote);
      checkValueSize(row.length);
    }
    return row;
  },
});

/** The vendor's signature has `None` for each default, so rules may pass it. */
function withDefault<T>(parameter: Parameter<T>, fallback: NonNullable<Value>): Parameter<T> {
  return {
    ...optional(parameter, fallback),
    convert: (value, context) => parameter.convert(value ?? fallback, context),
  };
}

function itemsOf(row: string, format: CsvFormat): string[] {
  const list = row.startsWith("[") ? tryParseJson(row) : undefined;
  return Array.isArray(list) ? list.map((item) => toTextOrNull(item) ?? "") : cutRow(row, format);
}

function cellOf(content: string, sep: string, quote: string): string {
  const needsQuotes = content.includes(sep) || content.includes(quote) || /[\r\n]/.test(content);
  return needsQuotes ? quote + replace(content, quote, quote + quote) + quote : content;
}
