import { type CompileOptions, OptionError } from "../../engine/options.js";
import { excerpt } from "../../runtime/errors.js";
import type { Draft } from "./protocol.js";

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
