import { limitError, type Limits } from "../../../runtime/limits.js";
import { joined, type Pieces, sizeOf } from "../../../transport/pieces.js";
import { takeShortened } from "./shorten.js";
import { type Header, header, headerAt, notForward } from "./tokens.js";
import type { ValueReader } from "./value-reader.js";

const PART_BYTES = 2 * 1024 * 1024;
const WINDOW_BYTES = 64 * 1024;
/** The seconds of Fluent Bit's group markers. Some versions write them signed, which gives the same bits. */
const OPENING_SECONDS = 0xffffffff;
const CLOSING_SECONDS = 0xfffffffe;
/** `[[EventTime(CLOSING_SECONDS), {}], {}]` */
const CLOSING_MARKER = Buffer.from("9292d700fffffffe000000008080", "hex");

/** Some of the entries of a chunk that is too large to hold. */
export interface Part {
  readonly entries: Pieces;
  readonly count: number;
  /** Why the part's one record is to fail. */
  readonly failure?: string;
}

/**
 * Cuts `count` entries, or else all up to the end of the stream, into parts of a size that a request may have. A group
 * that is cut is closed, and opened again in the next part.
 */
export async function* partsOf(reader: ValueReader, count: number | undefined, limits: Limits): AsyncGenerator<Part> {
  const partBytes = Math.min(PART_BYTES, limits.request_bytes);
  const part = new PartBuilder();
  for (let left = count ?? Infinity; left > 0 && (count !== undefined || (await reader.has(1)));) {
    checkEntry(await reader.peekHeader());
    const whole = reader.takeWholeValues(Math.min(WINDOW_BYTES, Math.max(partBytes - part.size, 0)), left);
    left -= whole?.ends.length ?? 1;
    if (whole) {
      part.add(whole.bytes, whole.ends);
      continue;
    }
    // The next entry lies in several chunks, or does not fit this part.
    const entry = await reader.takeValues(1, limits.request_bytes);
    const bytes = entry ? sizeOf(entry) : Infinity;
    if (part.size > 0 && part.size + bytes > partBytes) yield part.cut();
    if (entry) {
      part.add(joined(entry), [bytes]);
    } else {
      await reader.takeHeader();
      const shortened = Buffer.concat([header("array", 2), ...(await takeShortened(reader, limits))]);
      part.add(shortened, [shortened.length]);
      yield { ...part.cut(), failure: tooLarge(limits) };
    }
  }
  if (part.size > 0) yield part.cut();
}

class PartBuilder {
  /** Without the marker that opens the group again. */
  size = 0;
  private entries: Buffer[] = [];
  private count = 0;
  /** A copy, and each part gets another, since a part's buffers are freed once it is taken. */
  private opening: Buffer | undefined;

  /** Takes whole entries, which end at `ends`. */
  add(bytes: Buffer, ends: readonly number[]): void {
    let start = 0;
    for (const end of ends) {
      const seconds = secondsAt(bytes, start);
      if (seconds === OPENING_SECONDS) this.opening = Buffer.from(bytes.subarray(start, end));
      if (seconds === CLOSING_SECONDS) this.opening = undefined;
      start = end;
    }
    this.entries.push(bytes);
    this.count += ends.length;
    this.size += bytes.length;
  }

  cut(): Part {
    const { entries, count, opening } = this;
    this.entries = opening ? [Buffer.from(opening)] : [];
    this.count = this.entries.length;
    this.size = 0;
    return opening ? { entries: [...entries, CLOSING_MARKER], count: count + 1 } : { entries, count };
  }
}

function checkEntry({ type, length }: Header): void {
  if (type !== "array" || length !== 2) throw notForward("an entry of a time and a record");
}

export function tooLarge(limits: Limits): string {
  return `${limitError("request_bytes", "the record", limits).message}, so its longest values were cut`;
}

/** The low 32 bits of the seconds, where the time is an EventTime or an integer that could be a marker's. */
function secondsAt(bytes: Buffer, start: number): number | undefined {
  const entry = headerAt(bytes, start);
  checkEntry(entry);
  let position = start + entry.size;
  const wrapper = headerAt(bytes, position);
  if (wrapper.type === "array" && wrapper.length > 0) position += wrapper.size;
  const { type, size, length } = headerAt(bytes, position);
  if (type === "ext") return length === 9 ? bytes.readUInt32BE(position + size + 1) : undefined;
  if (type === "int" && length === 0) return bytes.readInt8(position) >>> 0;
  return (type === "uint" || type === "int") && length >= 4
    ? bytes.readUInt32BE(position + size + length - 4)
    : undefined;
}
