import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, MsgpackType, Row } from "../../kernel/layout.js";
import { type Key, keyOf } from "../../record/key.js";
import { Shape, type Source } from "../../record/workspace.js";
import { openOutlined } from "./outlined.js";
import { checked, MsgpackReader } from "./reader.js";

const SHAPES = new Map<MsgpackType | undefined, Shape>([
  [MsgpackType.Map, Shape.Object],
  [MsgpackType.Array, Shape.List],
  [MsgpackType.Str, Shape.Text],
  [MsgpackType.Nil, Shape.Null],
]);

/** Reads rows whose range is a value of MessagePack. */
export const msgpackSource: Source = {
  value: (row) => readerOf(row).value(1),
  shapeOf: (row) => SHAPES.get(readerOf(row).peek()) ?? Shape.Other,
  open(row, outline) {
    const reader = readerOf(row);
    if (outline) return void openOutlined(reader, outline);
    if (reader.next() === MsgpackType.Map) return void reader.takeEntries();
    for (let { position, length } = reader; length > 0; length--) {
      position = checked(kernel.call.pushMsgpackValue(Id.Item, Kind.Bare, position, position, reader.end));
    }
    return undefined;
  },
  mayHaveSecrets: (start, end, wanted) => kernel.call.mayHaveSecretsInMsgpack(start, end, wanted) !== 0,
  key: (row): Key => keyOf(memberReader(row).name()),
};

export function readerOf(row: number): MsgpackReader {
  return new MsgpackReader(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!);
}

/** A reader of the row's name and value as they came. */
export function memberReader(row: number): MsgpackReader {
  return new MsgpackReader(kernel.words[row + Row.MemberStart]!, kernel.words[row + Row.MemberEnd]!);
}
