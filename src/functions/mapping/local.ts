import { expression } from "../../language/declare.js";
import { optional, perRecord } from "../../language/parameter.js";
import { anything, oneOf, text } from "../../language/types.js";
import { tryParseJson } from "../../values/json/parse.js";

export const resLocal = expression({
  name: "res_local",
  summary: "Reads a job parameter, or gives `default`.",
  details:
    'With `type="auto"` a parameter that is JSON is parsed, and any other stays text. ' +
    '`"JSON"` gives `default` for one that is not JSON, and `"raw"` never parses.',
  params: {
    param: text,
    default: perRecord(optional(anything, null)),
    type: optional(oneOf("auto", "JSON", "json", "raw"), "auto"),
  },
  readsParams: true,
  examples: [
    { code: 'res_local("regions")', params: { regions: '["eu","us"]' }, gives: '["eu", "us"]' },
    { code: 'res_local("env", default="dev")', gives: "dev" },
  ],
  prepare({ param, type }, { params }) {
    const raw = params.get(param);
    const parsed = raw === undefined || type === "raw" ? raw : tryParseJson(raw);
    const value = parsed === undefined && type === "auto" ? raw : parsed;
    return (inputs) => (value === undefined ? inputs.default : value);
  },
});
