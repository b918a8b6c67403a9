// Memory is a few blocks that are used again for every record. Nothing is freed: a block that is too small is left
// behind for a larger one, and JavaScript replaces an instance whose memory has grown.
import { Register } from "../layout";
import { grown, outOfMemory } from "./host";

export const LANE: usize = 16;
/** After each block, so that a loop may read and write whole lanes past the end of its range. */
export const SLACK: usize = 64;

const PAGE_BITS = 16;
const TOP = 1;
const LIMIT = 2;

/** The registers have a page to themselves. */
let heapTop: usize = (Register.InputStart << 2) + (1 << PAGE_BITS);

// @inline
export function get(register: i32): usize {
  return load<usize>(register << 2);
}

// @inline
export function set(register: i32, value: usize): void {
  store<usize>(register << 2, value);
}

/** Fresh memory, which is all zeros. */
export function claim(size: usize): usize {
  const start = heapTop;
  const end = (u64(start) + u64(size) + 2 * SLACK - 1) & ~u64(SLACK - 1);
  const pages = i32(end >> PAGE_BITS) + 1 - memory.size();
  if (pages > 0) {
    if (memory.grow(pages) < 0) outOfMemory();
    grown();
  }
  heapTop = usize(end);
  return start;
}

/** `block` is the register of its start. */
export function openBlock(block: i32, size: usize): void {
  const start = claim(size);
  set(block, start);
  set(block + TOP, start);
  set(block + LIMIT, start + size);
}

/** Gives the block's first free byte, with room for `size` after it. The block may have moved, with what it held. */
// @inline
export function reserve(block: i32, size: usize): usize {
  if (get(block + TOP) + size > get(block + LIMIT)) enlarge(block, size);
  return get(block + TOP);
}

export function enlarge(block: i32, size: usize): void {
  const start = get(block);
  const used = get(block + TOP) - start;
  const capacity = nextCapacity(block, used + size);
  const limit = get(block + LIMIT);
  if (heapTop - limit < 2 * SLACK) {
    claim(capacity - (limit - start));
    set(block + LIMIT, heapTop - SLACK);
    return;
  }
  const moved = claim(capacity);
  memory.copy(moved, start, used);
  set(block, moved);
  set(block + TOP, moved + used);
  set(block + LIMIT, moved + capacity);
}

/** The same for a block that others point into. What it held stays where it is. */
// @inline
export function reserveInPlace(block: i32, size: usize): usize {
  if (get(block + TOP) + size > get(block + LIMIT)) continueElsewhere(block, size);
  return get(block + TOP);
}

export function continueElsewhere(block: i32, size: usize): void {
  openBlock(block, nextCapacity(block, max(size, get(block + TOP) - get(block) + 1)));
}

// @inline
export function reserveArena(size: usize): usize {
  return reserveInPlace(Register.ArenaStart, size);
}

// @inline
export function reserveOutput(size: usize): usize {
  return reserve(Register.OutputStart, size);
}

function nextCapacity(block: i32, needed: usize): usize {
  const largest = get(Register.LargestBlock);
  if (needed > largest) outOfMemory();
  return max(needed, min(largest, 2 * (get(block + LIMIT) - get(block))));
}
