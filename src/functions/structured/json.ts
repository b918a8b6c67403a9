import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { anything, flag, mismatch } from "../../language/types.js";
import { parseJson, tryParseJson } from "../../values/json/parse.js";
import { toText } from "../../values/text.js";
import { Opaque, type Value } from "../../values/value.js";
import { jmespath } from "./jmespath.js";
import { aboutPath } from "./reasons.js";

const onBadJson = { default: optional(anything, null), restrict: optional(flag, false) };

export const jsonSelect = expression({
  name: "json_select",
  summary: "Queries JSON text, or a list or dict, with JMESPath.",
  details: "A null result gives `default`. So does text that is not JSON, unless `restrict=True` fails the record.",
  params: { value: anything, jmes: jmespath, ...onBadJson },
  examples: [
    {
      code: 'json_select(v("pods"), "[?restarts > `2`].name")',
      record: { pods: '[{"name": "web-1", "restarts": 0}, {"name": "web-2", "restarts": 5}]' },
      gives: '["web-2"]',
    },
    { code: 'json_select({"user": {}}, "user.id", default="unknown")', gives: "unknown" },
  ],
  remarks: ({ value, jmes }) => (value === null ? [] : aboutPath(documentOf(value, false), jmes)),
  run({ value, jmes, default: fallback, restrict }) {
    const document = documentOf(value, restrict);
    return document === undefined ? fallback : (jmes(document) ?? fallback);
  },
});

export const jsonParse = expression({
  name: "json_parse",
  summary: "Reads JSON text as a value, with exact numbers.",
  details: "Text that is not JSON gives `default`, unless `restrict=True` fails the record.",
  params: { value: anything, ...onBadJson },
  examples: [
    {
      code: 'json_parse(\'{"id":12345678901234567890,"ratio":1.0}\')',
      gives: '{"id": 12345678901234567890, "ratio": 1.0}',
    },
    { code: 'json_parse("{oops", default=[])', gives: "[]" },
  ],
  run({ value, default: fallback, restrict }) {
    const document = documentOf(value, restrict);
    return document === undefined ? fallback : document;
  },
});

/** Text and bytes are parsed, and any other JSON value is itself. Bad JSON gives undefined, or throws if `isStrict`. */
export function documentOf(value: Value, isStrict: boolean): Value | undefined {
  if (value === null || value instanceof Opaque) return isStrict ? mismatch("JSON", value) : undefined;
  if (typeof value !== "string" && !(value instanceof Uint8Array)) return value;
  return isStrict ? parseJson(toText(value)) : tryParseJson(toText(value));
}
