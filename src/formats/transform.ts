import type { Engine } from "../engine/engine.js";
import { conclude, type Outcome } from "../engine/outcome.js";
import type { LogRecord } from "../record/record.js";
import type { Codec, Origin } from "./codec.js";

export interface TransformOptions {
  /** The largest message that the receiver takes. */
  readonly maxBytes?: number;
  readonly origin?: Origin;
  /** Records that are to fail without running, by position, with the reason: one that killed a worker, say. */
  readonly failing?: ReadonlyMap<number, string>;
}

export interface Transformed extends Outcome {
  readonly messages: Buffer[];
}

/** A request's whole way through a worker: codec, rules, codec. */
export async function transform(
  engine: Engine,
  codec: Codec,
  request: Buffer,
  { maxBytes = Infinity, origin, failing }: TransformOptions = {},
): Promise<Transformed> {
  engine.enforceLimits();
  const batch = codec.decode(request, origin);
  const fail = (position: number, message: string) => engine.fail(batch.records[position]!, message);
  const received = failing
    ? batch.records.map((record, at) => (failing.has(at) ? fail(at, failing.get(at)!) : record))
    : batch.records;

  const results = await engine.results(received);
  let outcome = conclude(received.length, results, engine.onError);
  let { messages, unfit } = batch.encode(outcome.records, maxBytes);
  if (unfit.size > 0) {
    outcome = conclude(received.length, replaceUnfit(results, unfit, fail), engine.onError);
    ({ messages, unfit } = batch.encode(outcome.records, maxBytes));
    if (unfit.size > 0) throw new Error("a codec refused records that it had accepted");
  }
  return { ...outcome, messages };
}

/** A request that is not in memory yet, and can be read straight into the kernel's. */
export interface UnreadRequest {
  readonly length: number;
  readInto(target: Uint8Array): void;
}

/** One message for the next hop. */
export interface Message {
  /** A view of the kernel's memory, valid until `send` has returned and its promise, if any, has settled. */
  readonly bytes: Uint8Array;
  readonly records: number;
  /** With this message and those before it, all the request's records before this position are dealt with. */
  readonly resumeAt: number;
}

export interface Job extends TransformOptions {
  readonly codec: Codec;
  readonly request: Uint8Array | UnreadRequest;
  /** The records before this position are passed over: their results have left already. */
  readonly from?: number;
  /** Called before each record runs, for finding the one that ends a worker. It makes the job slow. */
  readonly onRecord?: (position: number) => void;
  /** Takes the results, a few MiB at a time. While a promise that it gives is pending, the job waits and others run. */
  send(message: Message): void | Promise<void>;
}

export type Summary = Pick<Outcome, "counts" | "errors">;

/** Runs requests side by side. Small ones share one turn, which costs less than a turn for each. */
export function runJobs(engine: Engine, jobs: readonly Job[]): Promise<Summary>[] {
  return jobs.map(async (job) => {
    const request = Buffer.alloc(job.request.length);
    if (job.request instanceof Uint8Array) request.set(job.request);
    else job.request.readInto(request);
    const { messages, counts, errors } = await transform(engine, job.codec, request, job);
    for (const bytes of messages) await job.send({ bytes, records: counts.out, resumeAt: 0 });
    return { counts, errors };
  });
}

/** A record fails as a whole: its other parts go with the one that does not fit. */
function replaceUnfit(
  results: readonly LogRecord[],
  unfit: ReadonlyMap<number, string>,
  fail: (position: number, message: string) => LogRecord,
): LogRecord[] {
  return results.flatMap((record, index) => {
    const reason = unfit.get(record.position);
    if (reason === undefined) return [record];
    return record.position === results[index - 1]?.position ? [] : [fail(record.position, reason)];
  });
}
