import { isTrue } from "../../values/truth.js";
import type { DialectTable } from "../dialect-table.js";
import { resLocal } from "../mapping/local.js";
import { tabParseCsv } from "../mapping/tables.js";
import { family as sqlTime } from "../sql-time/index.js";
import { resFile } from "../stores/files.js";
import { arithmetic } from "./arithmetic.js";
import { conversion } from "./conversion.js";
import { extraction } from "./extraction.js";
import { fields } from "./fields.js";
import { flow } from "./flow.js";
import { mapping } from "./mapping.js";
import { NAMES_OF_SLS_FUNCTIONS } from "./names.js";
import { operators } from "./operators.js";
import { regularExpressions } from "./regex.js";
import { splitting } from "./splitting.js";
import { CLS_STORES } from "./stores.js";
import { strings } from "./strings.js";
import { structured } from "./structured.js";
import { CLS_TIME_FUNCTIONS } from "./time.js";

export const table: DialectTable = {
  service: "Tencent Cloud CLS",
  commentMarks: ["//"],
  allowsAdjacentCalls: true,
  isTrue: (value) => value !== "0" && isTrue(value),
  namesOfSlsFunctions: NAMES_OF_SLS_FUNCTIONS,
  own: [
    fields,
    flow,
    extraction,
    splitting,
    structured,
    mapping,
    { name: "Files and stores", functions: CLS_STORES },
    regularExpressions,
    operators,
    conversion,
    strings,
    arithmetic,
    { name: "Dates and times", functions: CLS_TIME_FUNCTIONS },
  ],
  borrowed: [
    { name: mapping.name, functions: [tabParseCsv, resLocal] },
    { name: "Files and stores", functions: [resFile] },
    sqlTime,
  ],
};
