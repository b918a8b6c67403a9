import type { Limits } from "../../../runtime/limits.js";
import { joined, type Pieces } from "../../../transport/pieces.js";
import { header } from "./tokens.js";
import type { ValueReader } from "./value-reader.js";

const KEPT_VALUE_BYTES = 16 * 1024;
const KEPT_RECORD_BYTES = 1024 * 1024;
/** Enough for a card's number, an address or the head of a token. */
const LONGEST_CUT_WORD = 512;
/**
 * The byte before a word, or before a number in groups. A password can have any punctuation in it, so that ends a word
 * only in text that has no other end.
 */
const WORD_BOUNDARIES = [/^.*(?:[^ !#-~]|(?<![\d)]) )/s, /^.*(?:[^ \w.@%+=:/-]|(?<![\d)]) )/s];
const NIL = Buffer.of(0xc0);

/**
 * Takes the time and the record of an entry that is too large to hold, keeping only the beginnings of its long values.
 * Where even those are too much, the record is left empty.
 */
export async function takeShortened(reader: ValueReader, limits: Limits): Promise<Pieces> {
  const recordBytes = Math.min(KEPT_RECORD_BYTES, limits.request_bytes / 2);
  const time = await takeValue(reader, recordBytes);
  const record = await takeValue(reader, recordBytes);
  return [time ?? Buffer.of(0), record ?? header("map", 0)];
}

async function takeValue(reader: ValueReader, mostBytes: number): Promise<Buffer | undefined> {
  const valueBytes = Math.min(KEPT_VALUE_BYTES, Math.ceil(mostBytes / 8));
  const kept = Buffer.allocUnsafe(mostBytes);
  let size = 0;
  for (let left = 1; left > 0; left--) {
    const { type, size: headerBytes, length } = await reader.peekHeader();
    const isContainer = type === "array" || type === "map";
    if (isContainer) left += type === "map" ? length * 2 : length;
    const isWhole = isContainer || length <= valueBytes;
    const token = isWhole
      ? await reader.take(headerBytes + (isContainer ? 0 : length))
      : await takeCut(reader, valueBytes);
    for (const piece of token) {
      if (size + piece.length <= kept.length) piece.copy(kept, size);
      size += piece.length;
    }
  }
  return size <= kept.length ? kept.subarray(0, size) : undefined;
}

async function takeCut(reader: ValueReader, keptBytes: number): Promise<Pieces> {
  const { type, length } = await reader.takeHeader();
  const start = joined(await reader.take(keptBytes + 1));
  for await (const dropped of reader.stream(length - start.length)) void dropped;
  if (type !== "str" && type !== "bin") return [NIL];
  let end = keptBytes;
  while (type === "str" && end > keptBytes - 3 && isContinuation(start[end]!)) end--;
  end = beforeLastWord(start, end);
  return [header(type, end), start.subarray(0, end)];
}

/** `e_redact` would not know half a secret, so the word that the cut runs through goes too. */
function beforeLastWord(bytes: Buffer, end: number): number {
  const tail = bytes.toString("latin1", Math.max(0, end - LONGEST_CUT_WORD), end);
  const kept = WORD_BOUNDARIES.map((boundary) => boundary.exec(tail)?.[0]).find(Boolean) ?? tail;
  return end - tail.length + kept.length;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
