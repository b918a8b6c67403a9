import type { CompileOptions } from "../engine/options.js";
import type { Counts } from "../engine/outcome.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { StoreEvent } from "../language/stores.js";
import type { RecordError } from "../record/record.js";
import type { CodecName } from "../shippers/codecs.js";
import type { TransformOptions } from "../formats/transform.js";
import type { DataWarning } from "../runtime/warnings.js";

/** What a worker needs to compile a program. */
export interface Rules {
  readonly text: string;
  readonly options: Omit<CompileOptions, "now" | "onStoreEvent" | "onWarning">;
}

export interface WorkerData {
  readonly rules: Rules;
  /** Shared memory, in which the worker counts up for as long as it is not stuck. */
  readonly pulse: Int32Array;
  readonly pulseMilliseconds: number;
}

export type Task =
  | { readonly kind: "transform"; readonly codec: CodecName; readonly options: TransformOptions }
  /** Runs the records one at a time, beginning at `from`, and sends a `Finding` after each. */
  | { readonly kind: "probe"; readonly codec: CodecName; readonly from: number };

export type Finding =
  | { readonly kind: "decoded"; readonly records: number }
  /** `weight` is roughly the bytes that the record's results hold. */
  | { readonly kind: "survived"; readonly position: number; readonly weight: number };

/** The records that failed at one place in the rules. */
export interface Failure {
  readonly first: RecordError;
  count: number;
}

export interface Processed<Bytes = Buffer> {
  readonly messages: Bytes[];
  readonly counts: Counts;
  readonly failures: readonly Failure[];
}

/** An error on its way between threads, which keep no classes. */
export type Fault =
  | { readonly kind: "compile"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "malformed" | "unavailable" | "file" | "other"; readonly message: string };

export type Command =
  | { readonly kind: "task"; readonly id: number; readonly task: Task; readonly request: Uint8Array }
  | { readonly kind: "close" };

export type Report =
  | { readonly kind: "ready"; readonly warnings: readonly Diagnostic[] }
  | { readonly kind: "unable"; readonly fault: Fault }
  | { readonly kind: "found"; readonly id: number; readonly finding: Finding }
  | { readonly kind: "done"; readonly id: number; readonly processed?: Processed<Uint8Array> }
  | { readonly kind: "failed"; readonly id: number; readonly fault: Fault }
  | { readonly kind: "store"; readonly event: StoreEvent }
  | { readonly kind: "warning"; readonly warning: DataWarning }
  | { readonly kind: "closed" };
