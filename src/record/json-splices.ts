// Turns the changes to the rows of JSON inside text into the fewest changes to its bytes.
import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Row } from "../kernel/layout.js";
import { readText } from "../kernel/text.js";
import { COMPACT, escapeStraySurrogates, formatJson, type JsonStyle, quoteJson } from "../values/json/format.js";
import { type FieldList, keyOfRow } from "./field-list.js";
import { editedChildren, formOf, valueOf } from "./row-values.js";
import type { Splice } from "./text-splices.js";
import type { Workspace } from "./workspace.js";

const TIGHT: JsonStyle = { ...COMPACT, quotesNonFinite: true };
const SPACED: JsonStyle = { comma: ", ", colon: ": ", quotesNonFinite: true };

/** For `children` that know their `original`, whose closing bracket lies just before `end`. */
export function jsonSplices(children: FieldList, end: number, outerStyle = TIGHT, splices: Splice[] = []): Splice[] {
  const { start, rows: original } = children.original!;
  if (children.size === 0) {
    splices.push({ start: start + 1, end: end - 1, text: "" });
    return splices;
  }
  const style = styleOf(original) ?? outerStyle;
  let hasMember = false;
  let lastEnd = start + 1;
  for (let offset = 0; children.first + offset < children.end; offset += Row.Size) {
    const row = children.first + offset;
    const was = original.first + offset;
    const isPresent = word(row, Row.Name) !== Id.None;
    if (was >= original.end) {
      const text = isPresent ? (hasMember ? style.comma : "") + printChild(children, row, style) : "";
      splices.push({ start: lastEnd, end: lastEnd, text: escapeStraySurrogates(text) });
    } else {
      if (!isPresent) splices.push(removal(was, hasMember, original));
      else if (!(word(row, Row.Kind) & Kind.JsonMember)) replace(children.workspace, row, was, style, splices);
      lastEnd = word(was, Row.MemberEnd);
    }
    hasMember ||= isPresent;
  }
  return splices;
}

/** A member goes with the comma before it or, where none stays before it, with the one after. */
function removal(was: number, followsMember: boolean, original: FieldList): Splice {
  if (followsMember) return { start: word(was - Row.Size, Row.MemberEnd), end: word(was, Row.MemberEnd), text: "" };
  const next = was + Row.Size;
  const end = next < original.end ? word(next, Row.MemberStart) : word(was, Row.MemberEnd);
  return { start: word(was, Row.MemberStart), end, text: "" };
}

function replace(workspace: Workspace, row: number, was: number, style: JsonStyle, splices: Splice[]): void {
  const end = word(was, Row.MemberEnd);
  const inside = formOf(row) === Kind.Edited ? editedChildren(workspace, row) : undefined;
  if (inside?.original?.start === startOf(was)) jsonSplices(inside, end, style, splices);
  else splices.push({ start: startOf(was), end, text: escapeStraySurrogates(print(workspace, row, style)) });
}

/** What is added is spaced as its neighbours are. Undefined where they do not show it. */
function styleOf({ first, size, isList }: FieldList): JsonStyle | undefined {
  if (size < (isList ? 2 : 1)) return undefined;
  return kernel.bytes[startOf(isList ? first + Row.Size : first) - 1]! <= Ascii.Space ? SPACED : TIGHT;
}

function printChild({ workspace, isList }: FieldList, row: number, style: JsonStyle): string {
  return (isList ? "" : quoteJson(keyOfRow(row).name) + style.colon) + print(workspace, row, style);
}

function print(workspace: Workspace, row: number, style: JsonStyle): string {
  const form = formOf(row);
  if (form === Kind.Json || form === Kind.Escaped) {
    return readText(startOf(row), word(row, Row.End) + Number(form === Kind.Escaped), Kind.AnyText);
  }
  if (form !== Kind.Edited) return formatJson(valueOf(workspace, row), style);
  const children = editedChildren(workspace, row);
  const inside = children.rows().map((child) => printChild(children, child, style));
  return children.isList ? `[${inside.join(style.comma)}]` : `{${inside.join(style.comma)}}`;
}

/** Of a value that a scan found, with a string's quote. */
function startOf(row: number): number {
  return word(row, Row.Start) - Number(formOf(row) !== Kind.Json);
}

function word(row: number, member: Row): number {
  return kernel.words[row + member]!;
}
