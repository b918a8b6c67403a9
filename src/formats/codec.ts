import type { Arrival } from "../record/envelope.js";
import type { LogRecord } from "../record/record.js";
import type { Workspace } from "../record/workspace.js";

/** One encoding of requests. It decodes no more of a record than the names of its fields. */
export interface Codec {
  /** This, and `read`, throw the code `malformed`. */
  open(request: Request): Format;
}

/** A request in the kernel's memory. */
export interface Request {
  readonly start: number;
  readonly end: number;
  readonly workspace: Workspace;
  /** The largest message that the receiver takes. */
  readonly maxBytes: number;
  readonly origin: Origin | undefined;
  /** Whether these are the results of rules, whose marks are real and whose size has been judged. */
  readonly isTransformed: boolean;
}

/** Where a request of lines was read. */
export interface Origin {
  readonly file: string;
  readonly firstLine: number;
  /** The file's line for each of the request's, where they are not one for one. */
  readonly lines?: readonly number[];
  /** Why some lines, counted from 0, are to fail unread. */
  readonly faults?: ReadonlyMap<number, string>;
}

/** Reads one request's records, and writes what they became with all else as it came. */
export interface Format<A extends Arrival = Arrival, F extends Frame = Frame> {
  /** See `Batch.read`. Every record comes from `admit`. */
  read(previous: A | undefined): LogRecord | undefined;
  /** Appends the record, with its marks, to the output. Throws where the protocol cannot carry it. */
  write(record: LogRecord, arrival: A): F;
  /** Appends one message that holds the runs. Without it, a message is its records one after another. */
  wrap?(runs: readonly Run<F>[]): void;
  /** Which records may share a message: any (the default), those of one group, or none. */
  readonly sharing?: "any" | "group" | "none";
  /** The results are one reply, however large. */
  readonly isOneMessage?: boolean;
  /** Bytes that follow each record and do not count as its own. */
  readonly separatorBytes?: number;
}

/** What stands around some records in a message, and again in the next one where they are cut apart. */
export interface Frame {
  /** Records are gathered by group, in the order in which the groups first appear. */
  readonly group: number | string;
  /** Neighbours in a group share their frame where this is equal. */
  readonly id: number | string;
  /** The most bytes that it takes. */
  readonly overhead: number;
}

export const NO_FRAME: Frame = { group: 0, id: 0, overhead: 0 };

/** Records that share a frame in a message. */
export interface Run<F extends Frame = Frame> {
  readonly frame: F;
  /** Offsets in the output, each a start and an end. */
  readonly ranges: number[];
  count: number;
  size: number;
}
