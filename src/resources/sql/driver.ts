import type { Duplex } from "node:stream";
import type { ConnectionOptions } from "node:tls";
import { checkMemory } from "../../runtime/memory.js";
import type { Cell } from "../../values/table.js";
import type { Load } from "../source.js";

/** A row exists twice while it is taken, as bytes and as text, and text may take two bytes a character. */
const ROW_COPIES = 3;

/** After so long without a packet, the system starts to check whether the server is still there. */
export const KEEP_ALIVE_MILLISECONDS = 10_000;
/** How long a request to cancel a statement may take. */
export const CANCEL_MILLISECONDS = 1000;

export interface Database {
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  readonly tls: (Pick<ConnectionOptions, "rejectUnauthorized"> & { readonly ca?: string }) | undefined;
  /** The session's zone, such as `+00:00`. It is an offset, so that its clocks never go back. */
  readonly utcOffset: string;
}

export interface Column {
  readonly name: string;
  /** Whether the server prints it in the session's zone. Other times are printed as they were stored. */
  readonly isZoned: boolean;
}

/** Takes a result row by row, so that it never exists whole in any form but a table. */
export interface RowSink {
  /** Called once, before any row. */
  begin(columns: readonly Column[]): void;
  add(cells: readonly Cell[]): void;
  /** Called whenever some of the result has arrived. */
  onData?(): void;
}

/** One connection, on which text is UTF-8 and dates are ISO. A statement is cancelled if the load is given up. */
export interface Connection {
  /** Cells are the text that the server prints. */
  query(sql: string, sink?: RowSink): Promise<void>;
  /** Ends the session in good order. After a failure the connection is closed already. */
  end(): Promise<void>;
}

export interface Driver {
  readonly defaultPort: number;
  quoteName(name: string): string;
  /** The statement that sets the session's zone. */
  setZone(utcOffset: string): string;
  connect(database: Database, load: Load): Promise<Connection>;
}

/**
 * Runs one statement: `start` sends it, and does the work of each of the client's events through `guard`, since what is
 * thrown inside an event would end the thread. `stream` is watched, because a client shows a row only once it is whole.
 */
export async function receive(
  stream: Duplex,
  load: Load,
  sink: RowSink | undefined,
  start: (events: { guard: (work: () => void) => void; resolve: () => void; reject: (error: Error) => void }) => void,
): Promise<void> {
  let onData: (chunk: Buffer) => void = () => undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      let hasFailed = false;
      let rowBytes = 0;
      const run = (work: () => void) => {
        try {
          if (!hasFailed) load.run(work);
        } catch (error) {
          hasFailed = true;
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      onData = (chunk) => {
        sink?.onData?.();
        run(() => checkMemory((rowBytes += chunk.length) * ROW_COPIES));
      };
      stream.on("data", onData);
      start({ guard: (work) => ((rowBytes = 0), run(work)), resolve, reject });
    });
  } finally {
    stream.off("data", onData);
  }
}
