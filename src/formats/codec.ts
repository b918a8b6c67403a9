import type { LogRecord } from "../record/record.js";

/** Reads one protocol's requests, decoding no more of a record than the names of its fields. */
export interface Codec {
  /** Throws the code `malformed`. */
  decode(request: Buffer, origin?: Origin): Batch;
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

/** One decoded request. */
export interface Batch {
  /** `position` counts from 0. One that could not be read has `error` set. */
  readonly records: readonly LogRecord[];
  /**
   * The request with `results` in place of its records, and with all else as it came: as several messages where one
   * would pass `maxBytes`, and as none where nothing is left to send.
   */
  encode(results: readonly LogRecord[], maxBytes: number): Encoded;
}

export interface Encoded {
  readonly messages: Buffer[];
  /**
   * Why the protocol cannot carry some results, by position; the messages are then void. A failed record is never
   * unfit: it is sent as it came, alone if need be, and the next hop decides.
   */
  readonly unfit: ReadonlyMap<number, string>;
}
