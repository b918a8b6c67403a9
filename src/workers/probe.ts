import type { Engine } from "../engine/engine.js";
import type { LogRecord } from "../record/record.js";
import type { Codec } from "../formats/codec.js";
import { toTextOrNull } from "../values/text.js";
import type { Finding } from "./messages.js";

const FIELD_WEIGHT = 64;

/** Runs a request's records one at a time, so that the last finding tells which of them ended the worker. */
export async function probe(
  engine: Engine,
  codec: Codec,
  request: Buffer,
  from: number,
  tell: (finding: Finding) => void,
): Promise<void> {
  engine.enforceLimits();
  const { records } = codec.decode(request);
  tell({ kind: "decoded", records: records.length });
  for (const record of records.slice(from)) {
    const weight = weigh(await engine.results([record]));
    tell({ kind: "survived", position: record.position, weight });
  }
}

function weigh(results: readonly LogRecord[]): number {
  let weight = FIELD_WEIGHT;
  for (const { fields } of results) {
    for (const { written, valueStart, end } of fields) {
      weight += FIELD_WEIGHT + (written === undefined ? end - valueStart : (toTextOrNull(written)?.length ?? 0));
    }
  }
  return weight;
}
