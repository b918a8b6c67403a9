import { RuleError } from "./errors.js";

const MiB = 1024 * 1024;

/** Every limit, under the name that the configuration has for it. */
export const DEFAULT_LIMITS = {
  /** Bytes of one request, after decompression. */
  request_bytes: 64 * MiB,
  /** Bytes of one record, as it arrives or leaves. */
  record_bytes: 16 * MiB,
  /** Characters, bytes or items of one value that a function builds or inflates. */
  value_size: 16 * MiB,
  /** Decimal digits of an integer. CPython has the same limit, because longer ones take quadratic time. */
  integer_digits: 4300,
  /** Levels of lists and maps inside one another. */
  nesting: 2000,
  /** Fields of one record. */
  fields: 200_000,
  /** Records that one record may become. */
  split_records: 100_000,
  /** Milliseconds that the rules may spend on one record. */
  record_milliseconds: 1000,
  /** Milliseconds that slow records may take of one batch, after which each gets only a moment. */
  batch_milliseconds: 2000,
  /** Bytes of requests that the sidecar holds and has not yet answered. The last one let in may pass it. */
  in_flight_bytes: 16 * MiB,
  /** Milliseconds that a sender may pause in the middle of a request. */
  silence_milliseconds: 30_000,
  /** Open connections of one listener. */
  connections: 1024,
  /** Characters of rule text. */
  rule_size: 16 * MiB,
  /** Levels of calls and brackets inside one another in a rule. */
  rule_depth: 200,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

export function limitsOf(chosen: Partial<Limits> = {}): Limits {
  return { ...DEFAULT_LIMITS, ...chosen };
}

let running: Limits = DEFAULT_LIMITS;

/**
 * Runs synchronous work of one program. The operations on values are too many and too deep to be handed the program's
 * limits one by one, so they ask `currentLimits`. All else takes its limits as an argument.
 */
export function withLimits<T>(limits: Limits, work: () => T): T {
  const outer = running;
  running = limits;
  try {
    return work();
  } finally {
    running = outer;
  }
}

/** The limits of the program whose work this is; the defaults outside `withLimits`. */
export function currentLimits(): Limits {
  return running;
}

export function limitError(limit: keyof Limits, what: string, limits = running): RuleError {
  return new RuleError(`${what} is over the limit ${limit} (${limits[limit]})`, undefined, "limit");
}

/** Call before building a value of `size` characters, bytes or items. */
export function checkValueSize(size: number): void {
  if (size > running.value_size) throw limitError("value_size", "the result");
}
