import { printable } from "../../recordings/show.js";
import { describeWarning, type DataWarning } from "../../runtime/warnings.js";
import { Explainer } from "../explain/explainer.js";
import { Engine } from "../../engine/engine.js";
import { CompileError } from "../../language/diagnostics.js";
import { codecNamed } from "../../shippers/codecs.js";
import { chunkOf } from "../../formats/files/chunks.js";
import { transform } from "../../formats/transform.js";
import { messageOf } from "../../runtime/errors.js";
import { problemsOf } from "../editing/problems.js";
import { optionsOf } from "./options.js";
import type { Answer, Draft } from "./protocol.js";
import { Reporter } from "./report.js";

/** Runs a draft as `loglathe run --explain` would. */
export async function answer(draft: Draft): Promise<Answer> {
  const explainer = new Explainer();
  const dataWarnings: string[] = [];
  const onWarning = (warning: DataWarning) => void dataWarnings.push(printable(describeWarning(warning)));
  let engine: Engine | undefined;
  try {
    engine = new Engine(draft.rules, { ...optionsOf(draft), observer: explainer, onWarning });
    const format = draft.format === "text" ? "text" : "ndjson";
    const chunk = chunkOf(Buffer.from(draft.input), "the input", format);
    const transformed = await transform(engine, await codecNamed(format), chunk.bytes, {
      origin: chunk.origin,
      shows: true,
    });
    // The page has no on_error to set, and no record leaves it.
    const warnings = engine.warnings.filter(({ code }) => code !== "W405");
    return {
      problems: problemsOf(warnings),
      report: new Reporter().report(transformed, explainer.take()),
      dataWarnings,
    };
  } catch (error) {
    if (error instanceof CompileError) return { problems: problemsOf(error.diagnostics) };
    return { problems: [], failure: messageOf(error) };
  } finally {
    await engine?.close();
  }
}
