import { keepTape, tapeEnd, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, Name, Row } from "../../kernel/layout.js";
import { type Key, keyFromData, keyOf, perName } from "../../record/key.js";
import { type Mode, MODES } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { valueOf } from "../../record/row-values.js";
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
  const targetOf = perName(({ name }) => {
    const key = keyFromData(keyOf(prefix + name + suffix));
    return { key, mode: key.equals(field) ? MODES.overwrite : mode };
  });
  return (record: LogRecord, mayRepeat: boolean): void => {
    const size = tapeEnd() - tapeStart();
    // A write under a dotted name can scan JSON, which takes the tape.
    const first = keepTape();
    const lists = mayRepeat ? gatherRepeats(record, first, first + size) : undefined;
    for (let row = first; row < first + size; row += Row.Size) {
      const id = kernel.words[row + Row.Name]!;
      if (id === Id.None) continue;
      const { key, mode } = targetOf(id);
      const list = lists?.get(id);
      const { words } = kernel;
      if (list) record.write(key, list, mode, field);
      else record.writeRange(key, words[row + Row.Kind]!, words[row + Row.Start]!, words[row + Row.End]!, mode, field);
    }
  };
}

/** The values of each name that repeats, by its id. All its rows but the first lose the name. */
function gatherRepeats({ workspace }: LogRecord, first: number, end: number): Map<number, Value[]> | undefined {
  kernel.call.linkRows(first << 2, (end - first) / Row.Size, Name.OtherPosition, Kind.Text);
  let lists: Map<number, Value[]> | undefined;
  for (let row = first; row < end; row += Row.Size) {
    const distance = kernel.words[row + Row.Link]!;
    if (distance === 0) continue;
    const id = kernel.words[row + Row.Name]!;
    lists ??= new Map();
    if (!lists.has(id)) lists.set(id, [valueOf(workspace, row - distance)]);
    lists.get(id)!.push(valueOf(workspace, row));
    kernel.words[row + Row.Name] = Id.None;
  }
  return lists;
}
