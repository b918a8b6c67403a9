import type { Argument, Checker } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";
import type { Parameter } from "../../language/parameter.js";
import { fromText } from "../../language/types.js";
import type { Field } from "../../record/field.js";
import { hasCode, RuleError } from "../../runtime/errors.js";
import { compileJmespath, type Query } from "../../values/jmespath/index.js";
import { tryParseJson } from "../../values/json/parse.js";
import type { Value } from "../../values/value.js";

export const jmespath: Parameter<Query> = {
  ...fromText("JMESPath", compileJmespath),
  needsTimeLimit: true,
  check: checkPath,
};

/**
 * Undefined where the field is not JSON, or not of the shape that the query's functions need. As at the vendors, an
 * extraction then leaves the record alone.
 */
export function tryQuery(query: Query, field: Field): Value | undefined {
  const document = field.parsed ?? tryParseJson(field.text() ?? "");
  try {
    return document === undefined ? undefined : query(document);
  } catch (error) {
    if (error instanceof RuleError && !hasCode(error, "limit")) return undefined;
    throw error;
  }
}

/** JSONPath and jq start a path with `$.` or `.`, and a JSON pointer has slashes. */
function checkPath(path: Argument, checker: Checker): void {
  const { text = "" } = path;
  const meant = /^(?:\/\w+)+$/.test(text)
    ? text.slice(1).replaceAll("/", ".")
    : text.replace(/^\$?\.(?=\w)|^\$(?=\[)/, "");
  if (meant !== text)
    checker.warn("foreignPattern", path, "a JMESPath query starts with the first key", { write: quoted(meant) });
}
