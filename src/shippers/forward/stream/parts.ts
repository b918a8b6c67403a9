import { limitError, type Limits } from "../../../runtime/limits.js";
import { type Pieces, sizeOf } from "../../../transport/pieces.js";
import { takeShortened } from "./shorten.js";
import { header, headerAt, notForward } from "./tokens.js";
import type { ValueReader } from "./value-reader.js";

const PART_BYTES = 2 * 1024 * 1024;
/** The seconds of Fluent Bit's group markers. Some versions write them signed, which gives the same bits. */
const OPENING_SECONDS = 0xffffffff;
const CLOSING_SECONDS = 0xfffffffe;
/** `[[EventTime(CLOSING_SECONDS), {}], {}]` */
const CLOSING_MARKER = Buffer.from("9292d700fffffffe000000008080", "hex");
/** Two array headers and a time. */
const TIME_WITHIN_BYTES = 24;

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
  let entries: Pieces[] = [];
  let size = 0;
  let opening: Pieces | undefined;
  const cut = (): Part => {
    if (opening) entries.push([CLOSING_MARKER]);
    const part = { entries: [Buffer.concat(entries.flat())], count: entries.length };
    [entries, size] = [opening ? [opening] : [], 0];
    return part;
  };
  for (let left = count ?? Infinity; left > 0 && (count !== undefined || (await reader.has(1))); left--) {
    const { type, length } = await reader.peekHeader();
    if (type !== "array" || length !== 2) throw notForward("an entry of a time and a record");
    const entry = await reader.takeValues(1, limits.request_bytes);
    const bytes = entry ? sizeOf(entry) : Infinity;
    if (size > 0 && size + bytes > partBytes) yield cut();
    if (!entry) {
      await reader.takeHeader();
      entries.push([header("array", 2), ...(await takeShortened(reader, limits))]);
      yield { ...cut(), failure: tooLarge(limits) };
      continue;
    }
    entries.push(entry);
    size += bytes;
    const seconds = secondsOf(entry);
    if (seconds === OPENING_SECONDS) opening = entry;
    if (seconds === CLOSING_SECONDS) opening = undefined;
  }
  if (size > 0) yield cut();
}

export function tooLarge(limits: Limits): string {
  return `${limitError("request_bytes", "the record", limits).message}, so its longest values were cut`;
}

/** The low 32 bits of the seconds, where the time is an EventTime or an integer that could be a marker's. */
function secondsOf(entry: Pieces): number | undefined {
  const bytes = entry.length === 1 || entry[0]!.length >= TIME_WITHIN_BYTES ? entry[0]! : Buffer.concat(entry);
  let position = headerAt(bytes, 0).size;
  const wrapper = headerAt(bytes, position);
  if (wrapper.type === "array" && wrapper.length > 0) position += wrapper.size;
  const { type, size, length } = headerAt(bytes, position);
  if (type === "ext") return length === 9 ? bytes.readUInt32BE(position + size + 1) : undefined;
  if (type === "int" && length === 0) return bytes.readInt8(position) >>> 0;
  return (type === "uint" || type === "int") && length >= 4
    ? bytes.readUInt32BE(position + size + length - 4)
    : undefined;
}
