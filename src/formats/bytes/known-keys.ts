// Names repeat from record to record, so they are found by their bytes and hardly ever decoded.
import { type Key, keyOf } from "../../record/key.js";
import { decodeUtf8 } from "../../values/utf8.js";

/** Two names in one slot drive each other out, so even a record of thousands of fields should leave most slots empty. */
const SLOT_BITS = 14;
const LONGEST_REMEMBERED = 128;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

interface Bytes {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/** A name's bytes, four to a number: the first four, the last four, and for a longer name those between. */
interface Known {
  readonly key: Key;
  readonly length: number;
  readonly head: number;
  readonly tail: number;
  readonly middle: readonly number[];
}

const slots = new Array<Known | undefined>(1 << SLOT_BITS).fill(undefined);

/** The name that the range spells in UTF-8. */
export function keyAt({ bytes, view }: Bytes, start: number, end: number): Key {
  const length = end - start;
  if (length === 0 || length > LONGEST_REMEMBERED) return keyOf(decodeUtf8(bytes, start, end));
  const head = length < 4 ? shortHead(bytes, start, end) : view.getInt32(start, true);
  const tail = length < 4 ? 0 : view.getInt32(end - 4, true);
  let hash = mix(mix(length, head), tail);
  for (let position = start + 4; position < end - 4; position += 4) hash = mix(hash, view.getInt32(position, true));

  const slot = hash >>> (32 - SLOT_BITS);
  const known = slots[slot];
  if (known?.length === length && known.head === head && known.tail === tail) {
    if (length <= 8 || hasMiddle(known, view, start)) return known.key;
  }
  const middle: number[] = [];
  for (let position = start + 4; position < end - 4; position += 4) middle.push(view.getInt32(position, true));
  // Stored in one step: a time-out can strike at any call.
  return (slots[slot] = { key: keyOf(decodeUtf8(bytes, start, end)), length, head, tail, middle }).key;
}

/** The first, the middle and the last byte are all that a name of up to three has. */
function shortHead(bytes: Buffer, start: number, end: number): number {
  return bytes[start]! | (bytes[(start + end) >> 1]! << 8) | (bytes[end - 1]! << 16);
}

function mix(hash: number, word: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ word, GOLDEN_RATIO);
}

function hasMiddle({ middle }: Known, view: DataView, start: number): boolean {
  for (let index = 0; index < middle.length; index++) {
    if (middle[index] !== view.getInt32(start + 4 + index * 4, true)) return false;
  }
  return true;
}
