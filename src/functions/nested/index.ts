import type { Family } from "../../language/declaration.js";
import { eCompact, eDropPaths, eKeepPaths } from "./filters.js";
import { eFlatten, eMove, eSetPath, eUnflatten } from "./reshape.js";

export const family: Family = {
  name: "Nested data",
  functions: [eDropPaths, eKeepPaths, eSetPath, eMove, eFlatten, eUnflatten, eCompact],
};
