import type { Engine } from "../engine/engine.js";
import { codecNamed } from "../shippers/codecs.js";
import { transform, type Transformed } from "../formats/transform.js";
import type { RecordedBatch } from "./format.js";
import { leaveOut } from "./records.js";
import type { OnLoss } from "./segment.js";

/**
 * What rules make of a batch. It is encoded as it was live, so that a record which its protocol cannot carry fails
 * here too. Undefined for a request that the sidecar refused.
 */
export async function replayBatch(
  engine: Engine,
  batch: RecordedBatch,
  onLoss: OnLoss,
): Promise<Transformed | undefined> {
  const codec = await codecNamed(batch.codec);
  return transform(engine, codec, batch.request, { shows: true }).catch((error: unknown) =>
    leaveOut(batch, error, onLoss),
  );
}
