import { CompileError } from "../language/diagnostics.js";
import { LoglatheError, stackOf, UnavailableError } from "../runtime/errors.js";
import type { Fault } from "./messages.js";

export function toFault(error: unknown): Fault {
  if (error instanceof CompileError) return { kind: "compile", diagnostics: error.diagnostics };
  if (error instanceof LoglatheError) return { kind: "foreseen", code: error.code, message: error.message };
  if (error instanceof Error) return { kind: "unforeseen", name: error.name, stack: stackOf(error) };
  return { kind: "unforeseen", name: typeof error, stack: [] };
}

export function fromFault(fault: Exclude<Fault, { kind: "unforeseen" }>): Error {
  if (fault.kind === "compile") return new CompileError(fault.diagnostics);
  return fault.code === "unavailable"
    ? new UnavailableError(fault.message)
    : new LoglatheError(fault.code, fault.message);
}
