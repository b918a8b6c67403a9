import { CompileError } from "../language/diagnostics.js";
import { StoreError } from "../resources/store.js";
import { hasCode, LoglatheError, messageOf, UnavailableError } from "../runtime/errors.js";
import type { Fault } from "./messages.js";

const LOSSES = { memory: "ran out of memory", hang: "stopped responding", crash: "crashed" } as const;
export type Loss = keyof typeof LOSSES;

export const OUT_OF_MEMORY_EXIT = 71;

/** A worker ended, or broke in a way that no rule explains, before it had answered. */
export class WorkerLost extends Error {
  override readonly name = "WorkerLost";

  constructor(readonly loss: Loss) {
    super(`the worker ${LOSSES[loss]}`);
  }
}

export function toFault(error: unknown): Fault {
  if (error instanceof CompileError) return { kind: "compile", diagnostics: error.diagnostics };
  const message = messageOf(error);
  if (hasCode(error, "malformed", "limit")) return { kind: "malformed", message };
  if (hasCode(error, "file") || error instanceof StoreError) return { kind: "file", message };
  return { kind: error instanceof UnavailableError ? "unavailable" : "other", message };
}

export function fromFault(fault: Fault): Error {
  switch (fault.kind) {
    case "compile":
      return new CompileError(fault.diagnostics);
    case "malformed":
      return new LoglatheError("malformed", fault.message);
    case "unavailable":
      return new UnavailableError(fault.message);
    case "file":
      return new LoglatheError("file", fault.message);
    case "other":
      return new Error(fault.message);
  }
}
