// Reads a row's value, in whatever form it is. A string is made only here, and only when it is asked for.
import { clearTape, tapeStart } from "../kernel/arena.js";
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Row } from "../kernel/layout.js";
import { readText } from "../kernel/text.js";
import { parseJson, parseScalar } from "../values/json/parse.js";
import { scanDocument, writeUnescaped } from "../values/json/scan.js";
import { Span } from "../values/span.js";
import { toTextOrNull } from "../values/text.js";
import { type Dict, isDict, type Value } from "../values/value.js";
import { FieldList, keyOfRow } from "./field-list.js";
import type { Outline } from "./outline.js";
import { keyOf } from "./key.js";
import { Shape, type UnknownFields, type Workspace } from "./workspace.js";

/** Longer text is not decoded a second time. */
const LONGEST_FORGOTTEN = 256;

/** What has been worked out of a row. */
class Memo {
  text: string | null | undefined = undefined;
  span: Span | null | undefined = undefined;
  members: FieldList | undefined = undefined;
}

export function formOf(row: number): Kind {
  return kernel.words[row + Row.Kind]! & Kind.Form;
}

/** Whether the row's range is its text. */
export function isOwnText(kind: Kind): boolean {
  return (kind & Kind.Form) === Kind.Text || (kind & Kind.Verbatim) !== 0;
}

/** The value as `v()` reads it; null for a null. */
export function textOf(workspace: Workspace, row: number): string | null {
  const { words } = kernel;
  const kind = words[row + Row.Kind]!;
  const start = words[row + Row.Start]!;
  const end = words[row + Row.End]!;
  if (isOwnText(kind) && end - start <= LONGEST_FORGOTTEN) return readText(start, end, kind);
  const memo = memoOf(workspace, row);
  return memo.text === undefined ? (memo.text = decodeText(workspace, row)) : memo.text;
}

/** The same as bytes. */
export function spanOf(workspace: Workspace, row: number): Span | null {
  const { words } = kernel;
  const kind = words[row + Row.Kind]!;
  const start = words[row + Row.Start]!;
  const end = words[row + Row.End]!;
  if (isOwnText(kind)) return new Span(start, end, kind & Kind.TextTraits);
  const memo = memoOf(workspace, row);
  if (memo.span !== undefined) return memo.span;
  if ((kind & Kind.Form) === Kind.Escaped) return (memo.span = Span.madeAt(writeUnescaped(start, end, kind)));
  const text = textOf(workspace, row);
  return (memo.span = text === null ? null : Span.of(text));
}

/** Bytes that a scan of JSON reads as it would the row's text, which spares printing a list or an object. */
export function jsonOf(workspace: Workspace, row: number): Span | null {
  const form = formOf(row);
  if (form !== Kind.Json && form !== Kind.Printed) return spanOf(workspace, row);
  const start = kernel.words[row + Row.Start]!;
  return kernel.bytes[start] === Ascii.LowerN ? null : new Span(start, kernel.words[row + Row.End]!, Kind.AnyText);
}

/** The value, with its type. */
export function valueOf(workspace: Workspace, row: number): Value {
  const start = kernel.words[row + Row.Start]!;
  switch (formOf(row)) {
    case Kind.Json:
      return jsonValue(start, kernel.words[row + Row.End]!);
    case Kind.Encoded:
      return workspace.source.value(row);
    case Kind.Held:
      return workspace.heldAt(start);
    case Kind.Edited: {
      const children = workspace.heldAt<FieldList>(start);
      return (children.isList ? toList : toDict)(workspace, children.rows());
    }
    default:
      return textOf(workspace, row);
  }
}

/** This and `toList` are loops, because with `map`'s calls for each level the deepest record would overflow the stack. */
export function toDict(workspace: Workspace, rows: readonly number[]): Dict {
  const dict: Dict = new Map();
  for (const row of rows) dict.set(keyOfRow(row).name, valueOf(workspace, row));
  return dict;
}

function toList(workspace: Workspace, rows: readonly number[]): Value[] {
  const list: Value[] = [];
  for (const row of rows) list.push(valueOf(workspace, row));
  return list;
}

/** A JSON value that has been checked, and is no string. */
export function jsonValue(start: number, end: number): Value {
  const isContainer = (kernel.bytes[start]! | 0x20) === Ascii.OpenBrace;
  return isContainer ? parseJson(readText(start, end, Kind.AnyText)) : parseScalar(readText(start, end, Kind.Text));
}

export function shapeOf(workspace: Workspace, row: number, outline?: Outline): Shape {
  const start = kernel.words[row + Row.Start]!;
  switch (formOf(row)) {
    case Kind.Json: {
      const first = kernel.bytes[start];
      if (first === Ascii.OpenBrace) return Shape.Object;
      return first === Ascii.OpenBracket ? Shape.List : first === Ascii.LowerN ? Shape.Null : Shape.Other;
    }
    case Kind.Encoded:
      return workspace.source.shapeOf(row, outline);
    case Kind.Held: {
      const value = workspace.heldAt<Value>(start);
      if (typeof value === "string") return Shape.Text;
      return isDict(value)
        ? Shape.Object
        : Array.isArray(value)
          ? Shape.List
          : value === null
            ? Shape.Null
            : Shape.Other;
    }
    case Kind.Edited:
      return editedChildren(workspace, row).isList ? Shape.List : Shape.Object;
    default:
      return Shape.Text;
  }
}

export function isObject(workspace: Workspace, row: number): boolean {
  return shapeOf(workspace, row) === Shape.Object;
}

/** The members or the items of a row of `Kind.Edited`. */
export function editedChildren(workspace: Workspace, row: number): FieldList {
  return workspace.heldAt<FieldList>(kernel.words[row + Row.Start]!);
}

/** What the row's value came with, where that is an object or a list which has been edited since. */
export function unknownFieldsOf(workspace: Workspace, row: number): UnknownFields | undefined {
  return formOf(row) === Kind.Edited ? editedChildren(workspace, row).unknownFields : undefined;
}

/** The fields inside, where the value is an object. To change them, see `editMembers`. */
export function membersOf(workspace: Workspace, row: number): FieldList | undefined {
  if (formOf(row) === Kind.Edited) return isObject(workspace, row) ? editedChildren(workspace, row) : undefined;
  const known = workspace.memoOf<Memo>(row)?.members;
  if (known || !isObject(workspace, row)) return known;
  return (memoOf(workspace, row).members = readMembers(workspace, row));
}

/** The fields of the JSON object that fills the range; undefined where the range holds anything else. */
export function jsonMembers(
  workspace: Workspace,
  start: number,
  end: number,
  mostFields?: number,
): FieldList | undefined {
  if (!scanDocument(start, end, 1, 1, mostFields === undefined ? undefined : mostFields + 1)) return undefined;
  const root = tapeStart();
  if (formOf(root) !== Kind.Json || kernel.bytes[kernel.words[root + Row.Start]!] !== Ascii.OpenBrace) return undefined;
  return FieldList.ofTape(workspace, root + Row.Size, Kind.JsonMember, mostFields !== undefined);
}

/** The members of an object that has not been edited, in rows of their own. */
export function readMembers(workspace: Workspace, row: number, outline?: Outline): FieldList {
  const form = formOf(row);
  const start = kernel.words[row + Row.Start]!;
  if (form === Kind.Json) return jsonMembers(workspace, start, kernel.words[row + Row.End]!)!;
  clearTape();
  const unknownFields = form === Kind.Encoded ? workspace.source.open(row, outline) : undefined;
  if (form === Kind.Held) {
    for (const [name, value] of workspace.heldAt<Dict>(start)) {
      const place = workspace.hold(value);
      kernel.call.pushRow(keyOf(String(name)).id, Kind.Held, place, place, 0, 0);
    }
  }
  const members = FieldList.ofTape(workspace, tapeStart(), kernel.words[row + Row.Kind]! & Kind.Attribute, false);
  members.unknownFields = unknownFields;
  return members;
}

/** The same for a list that is `Kind.Encoded` or `Kind.Held`. */
export function readItems(workspace: Workspace, row: number, outline?: Outline): FieldList {
  clearTape();
  const unknownFields = formOf(row) === Kind.Encoded ? workspace.source.open(row, outline) : undefined;
  if (formOf(row) === Kind.Held) {
    for (const item of workspace.heldAt<Value[]>(kernel.words[row + Row.Start]!)) {
      const place = workspace.hold(item);
      kernel.call.pushRow(Id.Item, Kind.Held, place, place, 0, 0);
    }
  }
  const items = FieldList.ofItems(workspace, tapeStart(), kernel.words[row + Row.Kind]! & Kind.Attribute);
  items.unknownFields = unknownFields;
  return items;
}

function decodeText(workspace: Workspace, row: number): string | null {
  const form = formOf(row);
  if (form === Kind.Text || form === Kind.Escaped) return spanOf(workspace, row)!.text();
  if (form !== Kind.Printed) return toTextOrNull(valueOf(workspace, row));
  return toTextOrNull(jsonValue(kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!));
}

/** A memo that an outer scope made is read but never added to, since what is added is released with this scope. */
function memoOf(workspace: Workspace, row: number): Memo {
  const known = workspace.memoOf<Memo>(row);
  if (known && workspace.isInScope(row)) return known;
  const memo = known ? Object.assign(new Memo(), known) : new Memo();
  // An object that is being edited changes under its row.
  if (formOf(row) !== Kind.Edited) workspace.remember(row, memo);
  return memo;
}
