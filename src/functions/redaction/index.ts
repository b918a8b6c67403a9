import type { Family } from "../../language/declaration.js";
import { eRedact } from "./redact.js";

export const family: Family = { name: "Redaction", functions: [eRedact] };
