import { keepTape, nextSibling } from "../kernel/arena.js";
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import { ALL } from "../values/json/scan.js";

/**
 * To open one level of JSON or MessagePack is to scan all that lies below it, so a walk that did so at every level would
 * take quadratic time. An outline scans all levels of a value once, and answers for everything inside. It serves one walk.
 */
export class Outline {
  /** For MessagePack: where each map and array ends, by where it starts. */
  readonly ends = new Map<number, number>();
  /** For JSON: the row of each object and list, by where that starts. */
  private readonly rows = new Map<number, number>();

  /** The row that a scan of all levels gives for the range, which holds sound JSON. Its descendants follow it. */
  of(start: number, end: number): number {
    return this.rows.get(start) ?? this.scan(start, end);
  }

  private scan(start: number, end: number): number {
    kernel.call.scanJson(start, end, ALL, ALL, ALL, 1);
    const root = keepTape();
    const { words, bytes } = kernel;
    for (let row = root; row < nextSibling(root); row += Row.Size) {
      const first = words[row + Row.Start]!;
      const isJson = (words[row + Row.Kind]! & Kind.Form) === Kind.Json;
      if (isJson && (bytes[first]! | 0x20) === Ascii.OpenBrace) this.rows.set(first, row);
    }
    return root;
  }
}
