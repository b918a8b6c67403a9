import { reserveArena } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Register } from "../../kernel/layout.js";

/** Appends two ranges to the arena, one after the other, and gives their start. They end at `arenaMark()`. */
export function joinRanges(start: number, end: number, nextStart: number, nextEnd: number): number {
  const joined = reserveArena(end - start + nextEnd - nextStart);
  const { bytes } = kernel;
  let target = joined;
  // The ranges are short, and `copyWithin` is a call out of JavaScript.
  for (let position = start; position < end; position++) bytes[target++] = bytes[position]!;
  for (let position = nextStart; position < nextEnd; position++) bytes[target++] = bytes[position]!;
  kernel.words[Register.ArenaTop] = target;
  return joined;
}
