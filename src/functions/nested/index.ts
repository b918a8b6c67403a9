import type { Family } from "../../language/declaration.js";
import { eCompact, eDropPaths, eKeepPaths } from "./filters.js";

export const family: Family = {
  name: "Nested data",
  functions: [eDropPaths, eKeepPaths, eCompact],
};
