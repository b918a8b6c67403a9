// Gives a row its value. Whether it may have one is for `LogRecord` to say.
import { kernel } from "../kernel/kernel.js";
import { Kind, Register, Row } from "../kernel/layout.js";
import { writeText } from "../kernel/text.js";
import { checkedSize } from "../values/size.js";
import { toText } from "../values/text.js";
import { Opaque, type Value } from "../values/value.js";
import type { FieldList } from "./field-list.js";
import { formOf, membersOf } from "./row-values.js";
import type { Workspace } from "./workspace.js";

/** Longer text stays a string until its bytes are needed, so that rules which rewrite it do not fill the arena. */
const LONGEST_COPIED = 4096;
/** Where a field came from, which a new value does not change. */
export const ORIGIN = Kind.Attribute | Kind.Renamed;

export function setRange(row: number, kind: Kind, start: number, end: number): void {
  const { words } = kernel;
  words[row + Row.Kind] = kind | (words[row + Row.Kind]! & ORIGIN);
  words[row + Row.Start] = start;
  words[row + Row.End] = end;
  words[row + Row.Memo] = 0;
}

/** A row of no list, for a value that is on its way. */
export function looseRow(workspace: Workspace, kind: Kind, start: number, end: number): number {
  const row = workspace.newRow();
  kernel.words[row + Row.Kind] = 0;
  setRange(row, kind, start, end);
  return row;
}

export function textRow(workspace: Workspace, text: string): number {
  const start = writeText(text);
  return looseRow(workspace, kernel.words[Register.Kind]!, start, kernel.words[Register.ArenaTop]!);
}

/** Gives `row` the value of `from`, with its type and its bytes. */
export function moveValue(row: number, from: number): void {
  const { words } = kernel;
  for (let member = Row.Kind; member <= Row.MemberEnd; member++) words[row + member] = words[from + member]!;
  words[row + Row.Kind] = (words[row + Row.Kind]! & ~(Kind.JsonMember | Kind.EncodedMember)) | Kind.Renamed;
  words[row + Row.Memo] = words[from + Row.Memo]!;
}

/** The same over a field that exists, which stays in the part of the record that it is in. */
export function moveValueOver(row: number, from: number): void {
  const part = kernel.words[row + Row.Kind]! & Kind.Attribute;
  moveValue(row, from);
  kernel.words[row + Row.Kind] = (kernel.words[row + Row.Kind]! & ~Kind.Attribute) | part;
}

/** Gives the start of the range that a field gets for a value, as `writeText` does. */
export function writeValue(workspace: Workspace, value: NonNullable<Value>): number {
  if (Number.isSafeInteger(value) && !workspace.keepsTypes) return kernel.call.writeInteger(value as number);
  const written = typeof value === "string" || (workspace.keepsTypes && isData(value)) ? value : toText(value);
  if (typeof written === "string" && written.length <= LONGEST_COPIED) return writeText(written);
  checkedSize(written);
  kernel.words[Register.Kind] = Kind.Held;
  return workspace.hold(written);
}

/** The fields of an object, for `owner` to change. `row` must be its to change, too. */
export function editMembers(workspace: Workspace, row: number, owner: object): FieldList {
  const members = membersOf(workspace, row)!;
  if (formOf(row) === Kind.Edited && members.owner === owner) return members;
  const own = members.copy();
  own.owner = owner;
  const place = workspace.hold(own);
  setRange(row, Kind.Edited, place, place + 1);
  return own;
}

function isData(value: Value): boolean {
  return !(value instanceof Uint8Array || value instanceof Opaque);
}
