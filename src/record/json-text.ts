// Text that holds a JSON object or list. It is edited as rows, and only what differs is then written anew.
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Register, Row } from "../kernel/layout.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import { escapeStraySurrogates } from "../values/json/format.js";
import { ALL } from "../values/json/scan.js";
import type { Span } from "../values/span.js";
import type { FieldList } from "./field-list.js";
import { scannedChildren } from "./json-children.js";
import { jsonSplices } from "./json-splices.js";
import { formOf, spanOf } from "./row-values.js";
import { bytesOf, setSpliced, spliceText } from "./text-splices.js";
import type { Workspace } from "./workspace.js";

export class JsonText {
  private constructor(
    readonly children: FieldList,
    private readonly text: Span,
    /** Whether `text` is spelt as the row's own is. */
    private readonly isOwnSpelling: boolean,
    private readonly end: number,
  ) {}

  /** Undefined where the row, which is text and lies `depth` levels deep, holds anything else. */
  static in(workspace: Workspace, row: number, depth: number): JsonText | undefined {
    if (formOf(row) === Kind.Escaped && !mayOpenJson(row)) return undefined;
    const own = spanOf(workspace, row)!;
    if (bracketIn(own) === 0) return undefined;
    const text = own.kind & Kind.Surrogates ? bytesOf(escapeStraySurrogates(own.text())) : own;
    const start = bracketIn(text);
    // The scan has no limit of its own: a line of brackets is no failure unless it turns out to be JSON.
    const end = kernel.call.scanJson(start, text.end, 1, ALL, ALL, 1);
    if (end === 0 || kernel.call.skipSpace(end, text.end) !== text.end) return undefined;
    if (depth + kernel.words[Register.Nesting]! > currentLimits().nesting)
      throw limitError("nesting", "the JSON in a text");
    const children = scannedChildren(workspace, kernel.words[row + Row.Kind]! & Kind.Attribute);
    children.original = { start, rows: children.copy(0) };
    return new JsonText(children, text, text === own, end);
  }

  /** Gives the row the text with all changes to `children`. */
  save(row: number): void {
    (this.isOwnSpelling ? spliceText : setSpliced)(row, this.text, jsonSplices(this.children, this.end));
  }
}

/** Where the text opens an object or a list, after any white space; or 0. */
function bracketIn({ start, end }: Span): number {
  const first = kernel.bytes[start]! > Ascii.Space ? start : kernel.call.skipSpace(start, end);
  return first < end && (kernel.bytes[first]! | 0x20) === Ascii.OpenBrace ? first : 0;
}

/** Spares most escaped text the undoing of its escapes. */
function mayOpenJson(row: number): boolean {
  const first = kernel.bytes[kernel.words[row + Row.Start]!]!;
  return (first | 0x20) === Ascii.OpenBrace || first === Ascii.Backslash || first === Ascii.Space;
}
