import type { Family } from "../../language/declaration.js";
import { eParse } from "./e-parse.js";

export const family: Family = { name: "Log formats", functions: [eParse] };
