import { isTrue } from "../../values/truth.js";
import type { DialectTable } from "../dialect-table.js";
import { flow } from "./flow.js";
import { LTS_STORES } from "./stores.js";

export const table: DialectTable = {
  service: "Huawei Cloud LTS",
  commentMarks: ["#"],
  isTrue,
  own: [flow, { name: "Files and stores", functions: LTS_STORES }],
  borrowed: "all",
};
