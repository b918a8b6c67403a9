import type { Engine } from "../../engine/engine.js";
import type { Codec } from "../../formats/codec.js";
import { runJob } from "../../formats/transform.js";
import { Explainer } from "./explainer.js";
import { describeFindings, type FindingOptions } from "./findings.js";

/** Runs records again, under an observer, to tell which rules did nothing for them. A store is not asked twice. */
export async function notesOn(
  engine: Engine,
  codec: Codec,
  request: Uint8Array,
  options: FindingOptions,
): Promise<string[]> {
  if (engine.rules.canWait) return [];
  const explainer = new Explainer();
  await runJob(engine.observedBy(explainer), { codec, request, send: () => undefined });
  return describeFindings(explainer.take(), engine.rules.text, options);
}
