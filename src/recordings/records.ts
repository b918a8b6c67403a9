import { show, type ShownRecord } from "../formats/json/shown.js";
import { mapRecords } from "../formats/reading.js";
import { hasCode } from "../runtime/errors.js";
import { codecNamed } from "../shippers/codecs.js";
import type { RecordedBatch } from "./format.js";
import type { OnLoss } from "./segment.js";

/** Undefined for a request that the sidecar refused too. */
export async function recordsOf(batch: RecordedBatch, onLoss: OnLoss): Promise<ShownRecord[] | undefined> {
  try {
    return mapRecords(await codecNamed(batch.codec), batch.request, {}, show);
  } catch (error) {
    return leaveOut(batch, error, onLoss);
  }
}

/** Reports an error that is the request's own fault, and throws any other. */
export function leaveOut({ sequence }: RecordedBatch, error: unknown, onLoss: OnLoss): undefined {
  if (!hasCode(error, "malformed", "limit")) throw error;
  onLoss(`batch ${sequence} is left out: ${error.message}`);
}
