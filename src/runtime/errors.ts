export type ErrorCode =
  /** A rule cannot work with a value. */
  | "value"
  /** Something is over one of the limits. A function's `default` never swallows this. */
  | "limit"
  /** A request is not what its protocol allows, so sending it again is of no use. The message quotes none of it. */
  | "malformed"
  /** A request comes from somebody who may not make it. */
  | "forbidden"
  /** A file cannot be read, or is not what it should be. The message names it. */
  | "file"
  /** A statement of the rules does not parse. The diagnostics have the place. */
  | "syntax"
  /** This machine, or this Node, lacks something that loglathe needs. */
  | "platform"
  /** The command line asks for something that makes no sense. */
  | "usage"
  /** Something outside did not answer. */
  | "unavailable"
  /** The configuration has mistakes. */
  | "config"
  /** An address cannot be listened on. */
  | "listen"
  /** A worker process ended, or could not be started. */
  | "worker"
  /** The sidecar has no room for a request now. */
  | "busy"
  /** A sender has not shown the token or the shared key. */
  | "unauthenticated"
  /** A sender stopped in the middle of a request, or no longer waits for the answer. */
  | "abandoned"
  /** Outside data would not fit in memory beside what is in use. */
  | "memory"
  /** A store answered, and said no. */
  | "store";

/** A failure that loglathe foresees. Its code says what kind it is. */
export class LoglatheError extends Error {
  override readonly name: string = "LoglatheError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is LoglatheError {
  return error instanceof LoglatheError && codes.includes(error.code);
}

/** Fails one record or, where the value is a constant, the compilation. */
export class RuleError extends LoglatheError {
  override readonly name = "RuleError";
  /** What to do about it, such as "did you mean fill?". */
  readonly hint: string | undefined;

  constructor(message: string, hint?: string, code: "value" | "limit" = "value") {
    // A whole stream can fail record by record, and a stack trace costs more than the rules do.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(code, message);
    Error.stackTraceLimit = stackTraceLimit;
    this.hint = hint;
  }
}

/** Something outside did not answer. No record is at fault: the whole batch is to be tried again. */
export class UnavailableError extends LoglatheError {
  override readonly name = "UnavailableError";

  constructor(message: string, options?: ErrorOptions) {
    super("unavailable", message, options);
  }
}

export function messageOf(error: unknown): string {
  // Node reports the failure of each of a host's addresses, under an empty message.
  if (error instanceof AggregateError && error.message === "") return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** How the message of a failure starts where loglathe is at fault, and not the record or the rules. */
export const INTERNAL_ERROR = "internal error, please report it";

/** V8's own errors, and WebAssembly's, but for `RangeError`, which a value that is too large or too deep can cause. */
const BUGS = new Set(["TypeError", "ReferenceError", "SyntaxError", "RuntimeError"]);

export function markedIfBug(error: unknown, message: string): string {
  return error instanceof Error && BUGS.has(error.name) ? `${INTERNAL_ERROR}: ${message}` : message;
}

/** Text as an error message shows it: quoted, and cut short. */
export function excerpt(text: string, length = 60): string {
  return JSON.stringify(text.length > length ? `${text.slice(0, length)}…` : text);
}

/** The calls that led to an error, without its message, which can quote a record. */
export function stackOf({ stack = "", message }: Error): string[] {
  const lines = stack.split("\n").slice(message.split("\n").length);
  return lines.map((line) => line.trim()).filter((line) => line.startsWith("at "));
}
