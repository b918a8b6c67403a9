// Of a field that a message should have once, the last counts. Rules never see an earlier one, so it must not leave.

/** Protobuf keeps the number 19000 for itself, so no schema has it. These are the three bytes of its tag. */
const ERASED_TAG: u32 = 0x09a3c2;
const TAG_BYTES: usize = 3;

/**
 * Overwrites the field in the range with one that is as long, holds zeros, and is unknown to every receiver. One that is
 * too short for that has no room for more than a character or a small number. It has no loop for a time-out to stop in.
 */
export function eraseField(start: usize, end: usize): void {
  if (end - start <= TAG_BYTES) return;
  const length = start + TAG_BYTES;
  // A varint may be wider than its number needs.
  const width = min<usize>(end - length, 5);
  const size = end - length - width;
  memory.fill(start, 0, end - start);
  store<u32>(start, ERASED_TAG);
  store<u8>(length, size & 0x7f);
  if (width > 1) continueVarint(length, size >> 7);
  if (width > 2) continueVarint(length + 1, size >> 14);
  if (width > 3) continueVarint(length + 2, size >> 21);
  if (width > 4) continueVarint(length + 3, size >> 28);
}

// @inline
function continueVarint(last: usize, bits: usize): void {
  store<u8>(last, load<u8>(last) | 0x80);
  store<u8>(last + 1, bits & 0x7f);
}
