import { writevSync } from "node:fs";
import { slice } from "../../transport/pieces.js";
import { asBuffer } from "../../values/utf8.js";
import { frameStart } from "../frames.js";
import { DATA_FD, type Report } from "../messages.js";

/** A payload up to this size is copied, so that all the reports of a turn leave in one write. */
const SMALL_PAYLOAD_BYTES = 4000;
const MOST_UNWRITTEN = 256;

let unwritten: Buffer[] = [];

/** Sends a report by the end of this turn. The payload is not needed after the call. */
export function report(head: Report, payload?: Uint8Array): void {
  if (unwritten.length === 0) process.nextTick(flush);
  unwritten.push(frameStart(head, payload?.length));
  const isLarge = payload !== undefined && payload.length > SMALL_PAYLOAD_BYTES;
  if (payload) unwritten.push(isLarge ? asBuffer(payload) : Buffer.from(payload));
  if (isLarge || unwritten.length >= MOST_UNWRITTEN) flush();
}

/** Sends a report that must arrive even if the process ends right after. */
export function reportNow(head: Report): void {
  unwritten.push(frameStart(head));
  flush();
}

function flush(): void {
  while (unwritten.length > 0) unwritten = slice(unwritten, writevSync(DATA_FD, unwritten));
}
