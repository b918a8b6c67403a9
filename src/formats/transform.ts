// A request's whole way through a worker: codec, rules, codec.
import type { Summary } from "../engine/counts.js";
import type { Engine } from "../engine/engine.js";
import { Execution, type ExecutionOptions } from "../engine/execution.js";
import { reserveInput } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Lease } from "../kernel/lease.js";
import type { Workspace } from "../record/workspace.js";
import type { Codec, Origin } from "./codec.js";
import type { ShownRecord } from "./json/shown.js";
import { countOf, WireBatch } from "./wire-batch.js";

export type { Summary };

export interface TransformOptions extends ExecutionOptions {
  /** The largest message that the receiver takes. */
  readonly maxBytes?: number | undefined;
  readonly origin?: Origin | undefined;
  /** Whether the results are also wanted as tools show them. */
  readonly shows?: boolean;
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
  /** An unread one is read before `runJob` or `runJobs` returns. */
  readonly request: Uint8Array | UnreadRequest;
  /** Takes the results, a few MiB at a time. While a promise that it gives is pending, the job waits and others run. */
  send(message: Message): void | Promise<void>;
}

export interface Transformed extends Summary {
  readonly messages: Buffer[];
  /** Empty unless `shows` asked for them. */
  readonly records: readonly ShownRecord[];
}

/** Gives all the results at once. */
export async function transform(
  engine: Engine,
  codec: Codec,
  request: Uint8Array,
  options: TransformOptions = {},
): Promise<Transformed> {
  const messages: Buffer[] = [];
  const send = ({ bytes }: Message) => void messages.push(Buffer.from(bytes));
  return { ...(await runJob(engine, { ...options, codec, request, send })), messages };
}

/**
 * Rejects with the code `malformed` or `limit` where the request is at fault, with an `UnavailableError` when a store
 * does not answer, and with a `StoreError` when a first load is refused.
 */
export async function runJob(engine: Engine, job: Job): Promise<Omit<Transformed, "messages">> {
  if (!engine.isReady || !Lease.isVacant) {
    job = { ...job, request: inMemory(job.request) };
    await engine.ready();
    while (!Lease.isVacant) await Lease.vacancy();
  }
  const execution = new Execution(engine, (workspace) => openBatch(job, workspace), job);
  const { run, batch } = execution;
  try {
    for (let resumeAt = job.from ?? 0, isChecked = false; ; resumeAt = run.resumeAt) {
      for (let pause; (pause = execution.advance());) await pause;
      // Nothing of a malformed request may leave: Forward's sender would repeat it for ever.
      if (!run.isDone && !isChecked) execution.within(() => run.checkRest());
      isChecked = true;
      const messages = batch.cut();
      for (const [index, runs] of messages.entries()) {
        const sent = job.send({
          bytes: execution.within(() => batch.assemble(runs)),
          records: countOf(runs),
          resumeAt: index === messages.length - 1 ? run.resumeAt : resumeAt,
        });
        if (sent) await sent;
      }
      if (run.isDone) return { counts: run.counts, errors: run.errors, records: batch.records };
      execution.within(() => batch.clear());
      run.resultsHaveLeft();
    }
  } finally {
    execution.end();
  }
}

/** Puts the request into the kernel's memory. */
export function openBatch(job: Job, workspace: Workspace): WireBatch {
  const { codec, request: bytes, maxBytes = Infinity, origin, shows = false } = job;
  const start = reserveInput(bytes.length);
  const end = start + bytes.length;
  if (bytes instanceof Uint8Array) kernel.bytes.set(bytes, start);
  else bytes.readInto(kernel.bytes.subarray(start, end));
  const request = { start, end, workspace, maxBytes, origin, isTransformed: false };
  return new WireBatch(codec.open(request), request, shows);
}

export function inMemory(request: Job["request"]): Uint8Array {
  if (request instanceof Uint8Array) return request;
  const bytes = Buffer.allocUnsafe(request.length);
  request.readInto(bytes);
  return bytes;
}
