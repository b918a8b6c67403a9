import { kernel } from "../../kernel/kernel.js";
import { MsgpackType, Row } from "../../kernel/layout.js";
import { type Key, keyOf } from "../../record/key.js";
import type { Source } from "../../record/workspace.js";
import { MsgpackReader } from "./reader.js";

/** Reads rows whose range is a value of MessagePack. */
export const msgpackSource: Source = {
  value: (row) => readerOf(row).value(1),
  isObject: (row) => readerOf(row).peek() === MsgpackType.Map,
  open(row) {
    const reader = readerOf(row);
    reader.next();
    reader.takeEntries();
  },
  key: (row): Key => keyOf(memberReader(row).name()),
};

export function readerOf(row: number): MsgpackReader {
  return new MsgpackReader(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!);
}

/** A reader of the row's name and value as they came. */
export function memberReader(row: number): MsgpackReader {
  return new MsgpackReader(kernel.words[row + Row.MemberStart]!, kernel.words[row + Row.MemberEnd]!);
}
