export { compile, type Program, type Result } from "./engine/compile.js";
export type { CompileOptions } from "./engine/options.js";
export { CompileError, type Diagnostic } from "./language/diagnostics.js";
export type { StoreEvent, StoreOptions } from "./language/stores.js";
export type { RecordError } from "./record/record.js";
export { StoreError } from "./resources/store.js";
export { UnavailableError } from "./runtime/errors.js";
export type { Limits } from "./runtime/limits.js";
export type { DataWarning } from "./runtime/warnings.js";
