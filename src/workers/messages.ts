// What the main process and a worker say to each other. Each message is the head of a frame.
import type { CompileOptions } from "../engine/options.js";
import type { Counts } from "../engine/counts.js";
import type { Origin } from "../formats/codec.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import type { RecordError } from "../record/record.js";
import type { ErrorCode } from "../runtime/errors.js";
import type { DataWarning } from "../runtime/warnings.js";
import type { CodecName } from "../transport/transport.js";

/** The worker's descriptor of commands, which it reads as events. */
export const COMMAND_FD = 3;
/** Requests come in on this one, and reports and results go out. The worker blocks on it, and so needs no buffers. */
export const DATA_FD = 4;

/** A worker starts no job while this much of its results has not been given credit. */
export const RESULT_WINDOW_BYTES = 12 * 1024 * 1024;

/** What a worker needs to compile a program. It travels as JSON. */
export interface Rules {
  readonly text: string;
  readonly options: Omit<CompileOptions, "now" | "onStoreEvent" | "onWarning" | "observer">;
}

/** Reasons by position, as JSON can hold a map. */
type Reasons = readonly (readonly [position: number, reason: string])[];

/** Its request, of `bytes`, is the next on `DATA_FD`. */
export interface JobCommand {
  readonly kind: "job";
  readonly id: number;
  readonly codec: CodecName;
  readonly bytes: number;
  readonly maxBytes?: number;
  readonly origin?: Omit<Origin, "faults"> & { readonly faults?: Reasons };
  readonly from?: number;
  readonly failing?: Reasons;
  /** Failing records that end a worker even in the guard. */
  readonly unguardable?: readonly number[];
  /** The worker tells of each record before it runs it. */
  readonly isTraced?: boolean;
}

export type Command =
  | { readonly kind: "load"; readonly rules: Rules; readonly heapBytes: number; readonly pulseMilliseconds: number }
  | JobCommand
  /** The main process has found room for this many bytes of results. */
  | { readonly kind: "credit"; readonly bytes: number }
  /** Answers a result that has `isWaiting`. */
  | { readonly kind: "resume" | "cancel"; readonly id: number }
  | { readonly kind: "close" };

/** The records that failed at one place in the rules. */
export interface Failure {
  readonly first: RecordError;
  count: number;
}

/** What became of a request's records. */
export interface Totals {
  readonly counts: Counts;
  readonly failures: readonly Failure[];
}

/** An error on its way between processes, which keep no classes. */
export type Fault =
  | { readonly kind: "compile"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "foreseen"; readonly code: ErrorCode; readonly message: string }
  /** A bug. Its message is left out, since that can quote a record. */
  | { readonly kind: "unforeseen"; readonly name: string; readonly stack: readonly string[] };

export interface Usage {
  readonly cpuSeconds: number;
  readonly residentBytes: number;
}

/** Its frame's payload is a message for the next hop. */
export interface ResultReport {
  readonly kind: "result";
  readonly id: number;
  readonly records: number;
  readonly resumeAt: number;
  readonly isWaiting: boolean;
}

export type Report =
  | { readonly kind: "ready"; readonly warnings: readonly Diagnostic[] }
  /** The worker cannot load the rules, or has met a bug outside any job. */
  | { readonly kind: "unable"; readonly fault: Fault }
  | { readonly kind: "pulse"; readonly usage: Usage }
  | { readonly kind: "record"; readonly id: number; readonly position: number }
  | ResultReport
  | ({ readonly kind: "done"; readonly id: number } & Totals)
  | { readonly kind: "failed"; readonly id: number; readonly fault: Fault }
  | { readonly kind: "store"; readonly event: StoreEvent }
  | { readonly kind: "warning"; readonly warning: DataWarning };
