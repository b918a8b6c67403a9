// The arena holds what one record needs. It is a stack: all that came after a mark is released at once.
import { kernel } from "./kernel.js";
import { Register, Row } from "./layout.js";

/** The arena's top, with room for `size` bytes after it. Set `Register.ArenaTop` to take them. */
export function reserveArena(size: number): number {
  if (kernel.words[Register.ArenaTop]! + size > kernel.words[Register.ArenaLimit]!) {
    kernel.call.continueElsewhere(Register.ArenaStart, Math.min(size, 2 ** 31 - 1));
  }
  return kernel.words[Register.ArenaTop]!;
}

/** Copies bytes into the arena, and gives their start. */
export function copyToArena(bytes: Uint8Array): number {
  const start = reserveArena(bytes.length);
  kernel.bytes.set(bytes, start);
  kernel.words[Register.ArenaTop] = start + bytes.length;
  return start;
}

/** A later mark is always higher. */
export function arenaMark(): number {
  return kernel.words[Register.ArenaTop]!;
}

export function releaseArena(mark: number): void {
  const { words } = kernel;
  words[Register.ArenaTop] = Math.max(mark, words[Register.ArenaStart]!);
}

/** Room for a request of `size` bytes, in place of the last one. Gives its start. */
export function reserveInput(size: number): number {
  if (kernel.words[Register.InputStart]! + size > kernel.words[Register.InputLimit]!) {
    kernel.call.openBlock(Register.InputStart, size);
  }
  return kernel.words[Register.InputStart]!;
}

/** A copy that outlives the lease. */
export function copyOut(start: number, end: number): Buffer {
  const copy = Buffer.allocUnsafe(end - start);
  kernel.bytes.copy(copy, 0, start, end);
  return copy;
}

/** In JavaScript a row is the index of its first word in `kernel.words`. These are the tape's first, and its end. */
export function tapeStart(): number {
  return kernel.words[Register.TapeStart]! >> 2;
}

export function tapeEnd(): number {
  return kernel.words[Register.TapeTop]! >> 2;
}

export function clearTape(): void {
  kernel.words[Register.TapeTop] = kernel.words[Register.TapeStart]!;
}

/** The row after this one and all that a scan of JSON found inside it. */
export function nextSibling(row: number): number {
  return row + Row.Size + kernel.words[row + Row.Link]!;
}

/** Moves the tape into the arena, out of the next scan's way, and gives its first row. */
export function keepTape(): number {
  const count = (tapeEnd() - tapeStart()) / Row.Size;
  return kernel.call.copyRows(tapeStart() << 2, count, count) >> 2;
}
