import type { Declaration, Example } from "../../language/declaration.js";
import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { explainPieces, miss } from "../../language/reasons.js";
import { fieldName, flag, mode } from "../../language/types.js";
import { excerpt } from "../../runtime/errors.js";
import { cellCutter } from "../../values/cells.js";
import { Span } from "../../values/span.js";
import { rowWatcher } from "./suspect-rows.js";
import { character, nameList, quote } from "./types.js";

export const eCsv = rowExtraction("e_csv", ",", "commas", {
  code: 'e_csv("line", "level, user, text")',
  record: { line: 'warn, ana,"slow, retrying"' },
  gives: { line: 'warn, ana,"slow, retrying"', level: "warn", user: "ana", text: "slow, retrying" },
});

export const ePsv = rowExtraction("e_psv", "|", "bars", {
  code: 'e_psv("line", ["level", "user"], restrict=True)',
  record: { line: "warn|ana" },
  gives: { line: "warn|ana", level: "warn", user: "ana" },
});

export const eTsv = rowExtraction("e_tsv", "\t", "tabs", {
  code: 'e_tsv("line", ["level", "text"])',
  record: { line: "warn\tslow, retrying" },
  gives: { line: "warn\tslow, retrying", level: "warn", text: "slow, retrying" },
});

function rowExtraction(name: string, separator: string, separatorName: string, example: Example): Declaration {
  return operation({
    name,
    summary: `Cuts a field at ${separatorName}, and writes the cells to fields.`,
    details:
      "The text is read as one row of Python's `csv`, without the spaces at the start of a cell. " +
      "A line break inside it is part of its cell. " +
      "Where there are more or fewer cells than names, `restrict=True` writes nothing.",
    params: {
      key: fieldName,
      fields: nameList,
      sep: optional(character, separator),
      quote,
      restrict: optional(flag, false),
      mode: mode("fill-auto"),
    },
    effects: ({ key, fields, mode }) => ({ reads: key, writes: fields, mode }),
    examples: [example],
    explain({ key, fields, sep, quote, restrict }) {
      const name = fields.length === 1 ? fields[0]?.name : undefined;
      if (name && /\w\s*[\s;|]\s*\w/.test(name))
        return () => [miss(`${excerpt(name)} is one name; commas separate names, whatever separates the cells`)];
      const cut = cellCutter({ sep, quote, lstrip: true });
      return explainPieces(key, fields.length, restrict, (text) => cut(Span.of(text)).length);
    },
    prepare({ key, fields: keys, sep, quote, restrict, mode }, { warn }) {
      const format = { sep, quote, lstrip: true };
      const cut = cellCutter(format);
      const watch = rowWatcher(format, keys.length, warn);
      return (record) => {
        const line = record.span(key);
        if (!line) return;
        const cells = cut(line);
        if (cells.hasOpenQuote || cells.length < keys.length) watch(line, cells);
        if (restrict && cells.length !== keys.length) return;
        record.writeEach(keys, cells.first, Math.min(cells.length, keys.length), mode);
      };
    },
  });
}
