import type { Fault } from "./messages.js";

const LOSSES = { memory: "ran out of memory", hang: "stopped responding", crash: "crashed" } as const;

/** Why a worker ended, or broke in a way that no rule explains. All of it may be logged. */
export interface Loss {
  readonly cause: keyof typeof LOSSES;
  readonly status?: number;
  readonly signal?: string;
  /** Node's own last words, or the name of an error that nothing caught. */
  readonly error?: string;
  readonly stack?: readonly string[];
}

/** The one line of standard error that is sure to be Node's own. Any other could quote a record. */
const FATAL_LINE = /^(?:FATAL ERROR: |# Fatal )[\w :.,()-]{1,200}$/m;

export function lossOnExit(status: number | null, signal: string | null, standardError: string): Loss {
  const error = FATAL_LINE.exec(standardError)?.[0];
  // The kernel sends SIGKILL to a process for which the container has no memory.
  const isMemory = signal === "SIGKILL" || /out of memory|\boom\b|invalid size/i.test(error ?? "");
  return { cause: isMemory ? "memory" : "crash", status: status ?? undefined, signal: signal ?? undefined, error };
}

export function lossOnBug({ name, stack }: Extract<Fault, { kind: "unforeseen" }>): Loss {
  return { cause: "crash", error: name, stack };
}

/** Such as "the worker ran out of memory". */
export function describeLoss({ cause }: Loss): string {
  return `the worker ${LOSSES[cause]}`;
}
