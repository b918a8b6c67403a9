import { Engine } from "../../engine/engine.js";
import { CompileError } from "../../language/diagnostics.js";
import { messageOf } from "../../runtime/errors.js";
import { type Findings, type Problem, problemsOf } from "../editing/problems.js";
import type { RuleSettings } from "./settings.js";

export interface CheckRequest extends Pick<RuleSettings, "options" | "unsetParams"> {
  readonly text: string;
}

/** A constant that cannot work, and a call that always fails. */
const JUDGED_BY_VALUE = new Set(["E301", "W402"]);

/** Compiles as `loglathe check` does. The rules never run, so no store is contacted. */
export async function check({ text, options, unsetParams }: CheckRequest): Promise<Findings> {
  const mentions = unsetParams.flatMap((name) => [`\${${name}}`, `res_local("${name}"`, `res_local('${name}'`]);
  const isSure = ({ code, span }: Problem) =>
    !JUDGED_BY_VALUE.has(code) || !mentions.some((mention) => text.slice(span.start, span.end).includes(mention));
  try {
    const engine = new Engine(text, options);
    await engine.close();
    return { problems: problemsOf(engine.warnings).filter(isSure) };
  } catch (error) {
    if (error instanceof CompileError) return { problems: problemsOf(error.diagnostics).filter(isSure) };
    return { problems: [], failure: messageOf(error) };
  }
}
