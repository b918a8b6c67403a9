import { clearTape } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Register, Row } from "../../kernel/layout.js";
import { readText } from "../../kernel/text.js";
import { type Key, keyOf } from "../../record/key.js";
import { setRange, writeValue } from "../../record/row-writes.js";
import type { Workspace } from "../../record/workspace.js";
import type { Span } from "../../values/span.js";
import { type ByteSet, Cursor } from "./cursor.js";
import { type Escapes, undoEscapes } from "./escapes.js";

const ROW_BYTES = Row.Size * 4;

/** A field's key, or the id of a name that the line spells. */
export type PartName = Key | number;

/** A cursor that collects the parts of a line as rows on the tape, so that none is written unless the whole line fits. */
export class Line extends Cursor {
  readonly kind: Kind = Kind.Text;
  /** Whether any part has a name that the line spells. Only those can repeat. */
  hasOwnNames = false;

  constructor(
    text: Span,
    private readonly workspace: Workspace,
  ) {
    super();
    this.position = text.start;
    this.end = text.end;
    this.kind = text.kind;
    clearTape();
  }

  /** Runs `read`. Where that fails, the position and the parts are as they were. */
  attempt(read: (line: Line) => boolean): boolean {
    const { position } = this;
    const used = kernel.words[Register.TapeTop]! - kernel.words[Register.TapeStart]!;
    if (read(this)) return true;
    this.position = position;
    kernel.words[Register.TapeTop] = kernel.words[Register.TapeStart]! + used;
    return false;
  }

  nameAt(start: number, end: number, escapes?: Escapes): number {
    this.hasOwnNames = true;
    if (escapes) return keyOf(undoEscapes(start, end, this.kind, escapes).text()).id;
    // The kernel would take a name of this kind for another than the same name in a rule.
    if (this.kind & Kind.Surrogates) return keyOf(readText(start, end, this.kind)).id;
    return kernel.call.intern(start, end, Kind.Text);
  }

  /** Adds a range as a part. Like all that add one, it gives true, so that it can stand in a chain of conditions. */
  add(name: PartName, start: number, end: number, escapes?: Escapes): true {
    if (!escapes || !this.hasEscapes(start, end)) return push(name, this.kind, start, end);
    const text = undoEscapes(start, end, this.kind, escapes);
    return push(name, text.kind, text.start, text.end);
  }

  /** The same for a format in which `-` means that a part is absent. */
  addUnlessDash(name: PartName, start: number, end: number, escapes?: Escapes): true {
    return (end === start + 1 && kernel.bytes[start] === Ascii.Minus) || this.add(name, start, end, escapes);
  }

  /** Adds what the line does not spell, such as the name for a number. */
  addValue(name: PartName, value: string | boolean): true {
    const start = writeValue(this.workspace, value);
    const kind: Kind = kernel.words[Register.Kind]!;
    return push(name, kind, start, kind === Kind.Held ? start + 1 : kernel.words[Register.ArenaTop]!);
  }

  /** Adds what `skip` moves over. */
  take(name: PartName, skip: (cursor: Cursor) => boolean): boolean {
    const start = this.position;
    return skip(this) && this.addUnlessDash(name, start, this.position);
  }

  takeAll(name: PartName, set: ByteSet): boolean {
    const start = this.position;
    return this.skipAll(set) && this.add(name, start, this.position);
  }

  takeWord(name: PartName): boolean {
    const start = this.position;
    return this.skipWord() && this.addUnlessDash(name, start, this.position);
  }

  takeRest(name: PartName, escapes?: Escapes): true {
    return this.add(name, this.position, this.end, escapes);
  }

  /** For a part that the kernel has added. */
  undoEscapesOf(row: number, escapes: Escapes): void {
    const start = kernel.words[row + Row.Start]!;
    const end = kernel.words[row + Row.End]!;
    if (!this.hasEscapes(start, end)) return;
    const text = undoEscapes(start, end, this.kind, escapes);
    setRange(row, text.kind, text.start, text.end);
  }

  private hasEscapes(start: number, end: number): boolean {
    return (this.kind & Kind.Unescaped) !== 0 && this.find(Ascii.Backslash, start, end) < end;
  }
}

/** As the kernel's `pushRow`, whose call would cost more than these stores. */
function push(name: PartName, kind: Kind, start: number, end: number): true {
  const id = typeof name === "number" ? name : name.id;
  if (kernel.words[Register.TapeTop]! + ROW_BYTES > kernel.words[Register.TapeLimit]!) {
    kernel.call.enlarge(Register.TapeStart, ROW_BYTES);
  }
  const { words } = kernel;
  const row = words[Register.TapeTop]! >> 2;
  words[row + Row.Name] = id;
  words[row + Row.Kind] = kind;
  words[row + Row.Start] = start;
  words[row + Row.End] = end;
  words[row + Row.Memo] = 0;
  words[Register.TapeTop] = (row << 2) + ROW_BYTES;
  return true;
}
