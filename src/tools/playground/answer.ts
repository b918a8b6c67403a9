import { Explainer } from "../explain/explainer.js";
import { Engine } from "../../engine/engine.js";
import { CompileError, type Diagnostic } from "../../language/diagnostics.js";
import { codecNamed } from "../../shippers/codecs.js";
import { chunkOf } from "../../formats/files/chunks.js";
import { transform } from "../../formats/transform.js";
import { messageOf } from "../../runtime/errors.js";
import { optionsOf } from "./draft.js";
import type { Answer, Draft, Problem } from "./protocol.js";
import { Reporter } from "./report.js";

const PROBLEMS_SHOWN = 100;

/** Runs a draft as `loglathe run --explain` would. */
export async function answer(draft: Draft): Promise<Answer> {
  const explainer = new Explainer();
  let engine: Engine | undefined;
  try {
    engine = new Engine(draft.rules, { ...optionsOf(draft), observer: explainer });
    const format = draft.format === "text" ? "text" : "ndjson";
    const chunk = chunkOf(Buffer.from(draft.input), "the input", format);
    const transformed = await transform(engine, await codecNamed(format), chunk.bytes, { origin: chunk.origin });
    return { problems: problemsOf(engine.warnings), report: new Reporter().report(transformed, explainer.take()) };
  } catch (error) {
    if (error instanceof CompileError) return { problems: problemsOf(error.diagnostics) };
    return { problems: [], failure: messageOf(error) };
  } finally {
    await engine?.close();
  }
}

function problemsOf(diagnostics: readonly Diagnostic[]): Problem[] {
  return diagnostics.slice(0, PROBLEMS_SHOWN).map(({ code, severity, message, hint, span, line, column }) => {
    return { code, severity, message, hint, span, line, column };
  });
}
