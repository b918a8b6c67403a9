import { isTrue } from "../../values/truth.js";
import type { DialectTable } from "../dialect-table.js";
import { extraction } from "./extraction.js";
import { fields, flow, mapping, operators, regularExpressions, strings } from "./aliases.js";
import { BLS_TIME_FUNCTIONS } from "./time.js";

export const table: DialectTable = {
  service: "Baidu AI Cloud BLS",
  // Its manuals show no comment, and take after both SLS's and CLS's.
  commentMarks: ["#", "//"],
  isTrue,
  own: [
    fields,
    flow,
    extraction,
    mapping,
    regularExpressions,
    operators,
    strings,
    { name: "Dates and times", functions: BLS_TIME_FUNCTIONS },
  ],
  borrowed: "all",
};
