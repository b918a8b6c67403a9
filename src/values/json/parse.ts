import { RuleError } from "../../runtime/errors.js";
import { checkJsonFits } from "../footprint.js";
import type { Value } from "../value.js";
import { JsonScanner } from "./scanner.js";

/** Python's `json.loads`. `JSON.parse` would round large integers, turn `1.0` into `1` and reorder keys of digits. */
export function parseJson(text: string): Value {
  checkJsonFits(text);
  const scanner = new JsonScanner(text);
  const value = scanner.document();
  if (value === undefined) throw new RuleError(`the text is not JSON (at character ${scanner.position + 1})`);
  return value;
}

/** As `parseJson`, but undefined where the text is not JSON. */
export function tryParseJson(text: string): Value | undefined {
  checkJsonFits(text);
  return new JsonScanner(text).document();
}
