/** A member of a row or a name, by its index in `Row` or `Name`. */
// @inline
export function wordOf(record: usize, index: i32): usize {
  return load<usize>(record + (index << 2));
}

// @inline
export function setWord(record: usize, index: i32, value: usize): void {
  store<usize>(record + (index << 2), value);
}
