import type { Arrival } from "../record/envelope.js";
import type { LogRecord } from "../record/record.js";

/** Where records come from and where their results go. A time-out can stop any method anywhere. */
export interface Batch {
  /**
   * The record after `previous`, or the first. It depends on nothing else, so a record that fails or is interrupted
   * is simply read again. One that the rules must not see has its `error` set.
   */
  read(previous: Arrival | undefined): LogRecord | undefined;
  /** Encodes a result, after which its rows are no longer needed. Throws where it cannot be carried. */
  emit(record: LogRecord): void;
  /** How many results it holds. */
  readonly emitted: number;
  /** Forgets all results but the first `emitted`. */
  rollBack(emitted: number): void;
  /** Whether its results should leave before more are made. */
  readonly isFull: boolean;
}

/** The position of the record that follows. A passenger has that of the next record. */
export function positionAfter(previous: Arrival | undefined): number {
  return previous ? previous.position + (previous.isPassenger ? 0 : 1) : 0;
}
