import { kernel } from "../kernel/kernel.js";
import { ERROR_MARK } from "../record/key.js";
import type { LogRecord } from "../record/record.js";
import { spanOf } from "../record/row-values.js";
import { setRange } from "../record/row-writes.js";
import type { Limits } from "../runtime/limits.js";
import type { Codec } from "./codec.js";
import { withRequest } from "./reading.js";
import { countOf, type WireBatch } from "./wire-batch.js";

export interface RecutOptions {
  readonly maxBytes: number;
  readonly limits: Limits;
  /** What becomes of a record that is larger than `maxBytes` by itself. */
  readonly oversized: "alone" | "shorten" | "drop";
}

export interface Recut {
  readonly messages: { readonly bytes: Buffer; readonly records: number }[];
  /** How many records were too large by themselves. */
  readonly oversized: number;
}

/** Cuts a message that rules have made into smaller ones, for a next hop that takes less than was thought. */
export function recut(codec: Codec, message: Uint8Array, { maxBytes, limits, oversized: policy }: RecutOptions): Recut {
  return withRequest(codec, message, { maxBytes, limits, isTransformed: true }, (records, batch) => {
    let oversized = 0;
    for (const record of records) {
      batch.emit(record);
      if (batch.lastSize <= maxBytes || record.arrival.isPassenger) continue;
      oversized++;
      if (policy === "drop") batch.rollBack(batch.emitted - 1);
      if (policy === "shorten") shorten(record, batch, maxBytes);
    }
    const messages = batch.cut().map((runs) => ({ bytes: Buffer.from(batch.assemble(runs)), records: countOf(runs) }));
    return { messages, oversized };
  });
}

/** Cuts all values to one length, the longest at which the record fits. If its names alone are too much, fields go. */
function shorten(record: LogRecord, batch: WireBatch, maxBytes: number): void {
  const earlier = record.text(ERROR_MARK);
  const note = `the record had ${batch.lastSize} bytes, more than the next hop takes, and its longest values were cut`;
  record.remove(ERROR_MARK);
  record.error = { message: earlier === null ? note : `${note}; ${earlier.slice(0, 200)}`, line: 0, column: 0 };
  const fitsWith = (length: number, fields: number) => {
    const copy = record.copy();
    let count = 0;
    copy.fields.retain(() => count++ < fields);
    for (const row of copy.fields.rows()) cutValue(copy, row, length);
    copy.error = record.error;
    copy.isChanged = true;
    batch.rollBack(batch.emitted - 1);
    batch.emit(copy);
    return batch.lastSize <= maxBytes;
  };
  let fields = record.fields.size;
  while (fields > 0 && !fitsWith(SHORTEST_CUT, fields)) fields >>= 1;
  let [low, high] = [SHORTEST_CUT, maxBytes];
  while (high - low > low / 64) {
    const middle = Math.ceil((low + high) / 2);
    if (fitsWith(middle, fields)) low = middle;
    else high = middle - 1;
  }
  fitsWith(low, fields);
}

/** Numbers, times and routes are shorter, and so keep their type. */
const SHORTEST_CUT = 64;

function cutValue({ workspace }: LogRecord, row: number, length: number): void {
  const text = spanOf(workspace, row);
  if (!text || text.end - text.start <= length) return;
  let end = text.start + length;
  while (end > text.start && (kernel.bytes[end]! & 0xc0) === 0x80) end--;
  setRange(row, text.kind, text.start, end);
}
