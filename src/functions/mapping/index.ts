import type { Family } from "../../language/declaration.js";
import { eCidrMap } from "./cidr-map.js";
import { eDictMap } from "./dict-map.js";
import { resLocal } from "./local.js";
import { eSearchDictMap, eSearchTableMap } from "./search-map.js";
import { eTableMap } from "./table-map.js";
import { tabParseCsv, tabToDict } from "./tables.js";

export const family: Family = {
  name: "Mapping and tables",
  functions: [eDictMap, eTableMap, eSearchDictMap, eSearchTableMap, eCidrMap, tabParseCsv, tabToDict, resLocal],
};
