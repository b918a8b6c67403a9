import { optional, type Parameter } from "../../language/parameter.js";
import { checked, fieldName, fromText, text } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import { codePointLength } from "../../values/code-points.js";
import { excerpt, RuleError } from "../../runtime/errors.js";

export const character: Parameter<string> = fromText("character", (given) => {
  if (codePointLength(given) === 1) return given;
  const hint = given === "\\t" ? 'a tab is "\\t", without r before it' : undefined;
  throw new RuleError(`expected one character, got ${excerpt(given)}`, hint);
});

export const quote = optional(character, '"');

/** One name, or a list of them. */
export const fieldNames: Parameter<readonly Key[]> = {
  ...checked("field name or list", (value, context) => {
    return (Array.isArray(value) ? value : [value]).map((name) => fieldName.convert(name, context));
  }),
  check: fieldName.check,
};

/** A list of names, or one text with commas between them. */
export const nameList: Parameter<readonly Key[]> = checked("list, or names with commas", (value, context) => {
  const names = Array.isArray(value)
    ? value
    : text
        .convert(value, context)
        .split(",")
        .map((name) => name.trim());
  return fieldNames.convert(names, context);
});
