import { type CompileOptions, OptionError } from "../../engine/options.js";
import { excerpt } from "../../runtime/errors.js";
import type { Draft } from "./protocol.js";

export const BLANK_DRAFT: Draft = {
  rules: "",
  input: "",
  dialect: "sls",
  format: "ndjson",
  types: "text",
  timezone: "UTC",
  params: "",
};

/** Undefined for anything but a JSON object of a draft's own texts. */
export function parseDraft(json: string): Draft | undefined {
  try {
    const given: unknown = JSON.parse(json);
    if (typeof given !== "object" || given === null || Array.isArray(given)) return undefined;
    const fits = ([name, value]: [string, unknown]) => Object.hasOwn(BLANK_DRAFT, name) && typeof value === "string";
    return Object.entries(given).every(fits) ? { ...BLANK_DRAFT, ...given } : undefined;
  } catch {
    return undefined;
  }
}

/** The engine checks the choices. */
export function optionsOf({ dialect, types, timezone, params }: Draft): CompileOptions {
  const assignments = params.split("\n").filter((line) => line.trim() !== "");
  return {
    dialect: dialect as CompileOptions["dialect"],
    types: types as CompileOptions["types"],
    timezone: timezone.trim() || undefined,
    params: Object.fromEntries(assignments.map(parseAssignment)),
    offline: true,
  };
}

function parseAssignment(line: string): [string, string] {
  const equals = line.indexOf("=");
  if (equals < 1) throw new OptionError(`the parameter ${excerpt(line)} must have the form NAME=VALUE`);
  return [line.slice(0, equals).trim(), line.slice(equals + 1)];
}
