import type { Scanner } from "./scanner.js";
import type { Folding } from "./tree.js";

/** The letters of the flags that are on. */
export type Flags = string;

export const FLAG_LETTER = /[aiLmsux]/;

/** Reads `im-s` and stops at the `:` or `)` after it. */
export function readFlags(scanner: Scanner, outer: Flags): Flags {
  const start = scanner.position;
  const on = scanner.takeWhile(FLAG_LETTER);
  const hasMinus = scanner.accept("-");
  const off = hasMinus ? scanner.takeWhile(FLAG_LETTER) : "";
  if (/\p{L}/u.test(scanner.peek())) scanner.fail(`unknown flag ${scanner.peek()}`);
  if (hasMinus && off === "") scanner.fail("missing flag");
  if (scanner.peek() !== ":" && (hasMinus || scanner.peek() !== ")")) {
    scanner.fail(hasMinus ? "missing :" : "missing -, : or )");
  }
  if (on.includes("L")) scanner.fail("the flag L cannot be used with text", start);
  if (on.includes("a") && on.includes("u")) scanner.fail("the flags a and u are incompatible", start);
  if (/[auL]/.test(off)) scanner.fail("the flags a, u and L cannot be turned off", start);
  if ([...off].some((letter) => on.includes(letter))) scanner.fail("flag turned on and off", start);
  const removed = on.includes("u") ? `${off}a` : off;
  return [...new Set(outer + on)].filter((letter) => !removed.includes(letter)).join("");
}

export function foldingOf(flags: Flags): Folding {
  if (!flags.includes("i")) return "none";
  return flags.includes("a") ? "ascii" : "unicode";
}

/** A pattern as a group, to be part of another. Flags at its start come to apply to that group alone. */
export function asGroup(source: string): string {
  const [prefix] = /^(?:\(\?[aimsux]+\))*/.exec(source)!;
  const flags = prefix.replace(/[(?)]/g, "");
  // In a verbose pattern, a comment at the end would take the bracket with it.
  return `(?${flags}:${source.slice(prefix.length)}${flags.includes("x") ? "\n" : ""})`;
}
