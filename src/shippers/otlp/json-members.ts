// Members of OTLP/JSON that were kept as ranges to be copied, and that a rule turns out to need.
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import * as json from "./json-tokens.js";
import type { Carried, Member } from "./members.js";
import type { Ranges } from "./model.js";

/** Protobuf's JSON may spell a severity by its name, and the Collector takes that. */
const SEVERITIES = new Map(
  ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"]
    .flatMap((level) => ["", "2", "3", "4"].map((step) => level + step))
    .map((name, index): [string, number] => [`SEVERITY_NUMBER_${name}`, index + 1]),
).set("SEVERITY_NUMBER_UNSPECIFIED", 0);

/** Visits the members in ranges of them. A name that is spelled as in the .proto files is given as in JSON. */
export function eachKept(ranges: Ranges, visit: (name: string, value: number, start: number) => void): void {
  const { call } = kernel;
  for (let index = 0; index < ranges.length; index += 2) {
    const end = ranges[index + 1]!;
    for (let start = call.skipSpace(ranges[index]!, end); start < end;) {
      const key = json.scan(start, end, 0);
      const value = json.scan(call.skipSpace(call.skipSpace(json.endOf(key), end) + 1, end), end, 0);
      const name = json.textOf(key);
      visit(name.includes("_") ? name.replace(/_(.)/g, (_, c: string) => c.toUpperCase()) : name, value, start);
      start = call.skipSpace(json.endOf(value), end);
      if (start < end && kernel.bytes[start] === Ascii.Comma) start = call.skipSpace(start + 1, end);
    }
  }
}

export function readMember(ranges: Ranges, { jsonName, form }: Member): Carried {
  let token = 0;
  let tokenStart = 0;
  eachKept(ranges, (name, value, start) => {
    if (name !== jsonName || json.isNull(value)) return;
    if (token !== 0) json.erase(tokenStart, json.endOf(token));
    [token, tokenStart] = [value, start];
  });
  if (token === 0) return "";
  const text = json.textOf(token);
  if (form === "number") return BigInt(SEVERITIES.get(text) ?? json.integerOf(token));
  return form === "id" ? text.toLowerCase() : text;
}
