import type { Summary } from "../engine/counts.js";
import type { Chunk } from "../formats/files/chunks.js";

/** Where the rules run: on this thread, or on workers. */
export interface Runner {
  /** How many chunks may have been read and not yet printed. */
  readonly window: number;
  transform(chunk: Chunk): Promise<Summary & { messages: Buffer[] }>;
  close(): Promise<void>;
}
