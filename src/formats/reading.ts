// Requests that no rules run on: those that tools look into, and results that have to be cut again.
import { reserveInput } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import type { Arrival } from "../record/envelope.js";
import type { LogRecord } from "../record/record.js";
import { Workspace } from "../record/workspace.js";
import { DEFAULT_LIMITS, type Limits, withLimits } from "../runtime/limits.js";
import type { Codec, Request } from "./codec.js";
import { WireBatch } from "./wire-batch.js";

export interface ReadOptions extends Partial<Pick<Request, "maxBytes" | "origin" | "isTransformed">> {
  readonly limits?: Limits;
}

/** Opens a request for synchronous work. A record of `records` holds only until the next is read. */
export function withRequest<T>(
  codec: Codec,
  bytes: Uint8Array,
  { maxBytes = Infinity, origin, isTransformed = false, limits = DEFAULT_LIMITS }: ReadOptions,
  work: (records: Iterable<LogRecord>, batch: WireBatch) => T,
): T {
  const lease = new Lease();
  const workspace = new Workspace();
  function* recordsOf(batch: WireBatch): Generator<LogRecord> {
    for (let previous: Arrival | undefined, record; (record = batch.read(previous)); previous = record.arrival) {
      yield record;
      workspace.clear();
      lease.evictNamesIfMany();
    }
  }
  const open = () => {
    const start = reserveInput(bytes.length);
    kernel.bytes.set(bytes, start);
    const request = { start, end: start + bytes.length, workspace, maxBytes, origin, isTransformed };
    const batch = new WireBatch(codec.open(request), request, false);
    return work(recordsOf(batch), batch);
  };
  try {
    return withLimits(limits, () => lease.run(open));
  } finally {
    lease.end();
  }
}

/** What `visit` gives for each of a request's records. */
export function mapRecords<T>(
  codec: Codec,
  bytes: Uint8Array,
  options: ReadOptions,
  visit: (record: LogRecord) => T,
): T[] {
  return withRequest(codec, bytes, options, (records) => {
    const results: T[] = [];
    for (const record of records) if (!record.arrival.isPassenger) results.push(visit(record));
    return results;
  });
}
