import { keepTape, tapeEnd, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Name, Register, Row } from "../../kernel/layout.js";
import { keyOfRow } from "../../record/field-list.js";
import { type Key, keyFromData, keyOf, perName } from "../../record/key.js";
import { type Mode, MODES } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { hasRepeats } from "../../record/repeats.js";
import { valueOf } from "../../record/row-values.js";
import { setRange, writeValue } from "../../record/row-writes.js";
import type { Workspace } from "../../record/workspace.js";
import type { Value } from "../../values/value.js";

export interface Naming {
  /** The field that holds the line. */
  readonly field: Key;
  readonly prefix: string;
  readonly suffix: string;
  readonly mode: Mode;
}

/** Gives the function that writes the parts which a `Line` has left on the tape. */
export function partWriter({ field, prefix, suffix, mode }: Naming) {
  const targetOf = perName(({ name }) => keyOf(prefix + name + suffix).id);
  const writePart = (record: LogRecord, row: number) => {
    const key = keyFromData(keyOfRow(row));
    const { words } = kernel;
    const ownMode = key.equals(field) ? MODES.overwrite : mode;
    record.writeRange(key, words[row + Row.Kind]!, words[row + Row.Start]!, words[row + Row.End]!, ownMode, field);
  };
  return (record: LogRecord, mayRepeat: boolean): void => {
    const size = tapeEnd() - tapeStart();
    // A write under a dotted name can scan JSON, which takes the tape.
    const first = keepTape();
    const end = mayRepeat ? gatherRepeats(record.workspace, first, first + size) : first + size;
    for (let row = first; row < end; row += Row.Size) {
      const id = targetOf(kernel.words[row + Row.Name]!);
      kernel.words[row + Row.Name] = id;
    }
    record.writeRows(first, end, writePart);
  };
}

/** Of a name that repeats, leaves the first row, with a list of all the values. Gives the end of the rows that are left. */
function gatherRepeats(workspace: Workspace, first: number, end: number): number {
  kernel.call.linkRows(first << 2, (end - first) / Row.Size, Name.OtherPosition, Kind.Text);
  if (!hasRepeats({ first, end })) return end;
  const lists = new Map<number, Value[]>();
  let kept = first;
  for (let row = first; row < end; row += Row.Size) {
    const id = kernel.words[row + Row.Name]!;
    const value = valueOf(workspace, row);
    if (lists.get(id)?.push(value)) continue;
    lists.set(id, [value]);
    kernel.words.copyWithin(kept, row, row + Row.Size);
    kept += Row.Size;
  }
  for (let row = first; row < kept; row += Row.Size) {
    const list = lists.get(kernel.words[row + Row.Name]!)!;
    if (list.length > 1) setValue(workspace, row, list);
  }
  return kept;
}

function setValue(workspace: Workspace, row: number, list: Value[]): void {
  const start = writeValue(workspace, list);
  const kind: Kind = kernel.words[Register.Kind]!;
  setRange(row, kind, start, kind === Kind.Held ? start + 1 : kernel.words[Register.ArenaTop]!);
}
