import { deeper } from "../../formats/wire-values.js";
import { clearTape } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, Row } from "../../kernel/layout.js";
import type { Outline } from "../../record/outline.js";
import { keyOf } from "../../record/key.js";
import { Shape, type Source, type UnknownFields } from "../../record/workspace.js";
import { ALL } from "../../values/json/scan.js";
import { intFromBigInt, parseDouble } from "../../values/numbers.js";
import { type Dict, Float, type Value } from "../../values/value.js";
import { mayHaveSecretsInJson } from "./json-secrets.js";
import * as json from "./json-tokens.js";
import type { Ranges } from "./model.js";

const NO_NAME = keyOf("");
/** From an `AnyValue` down to the kinds of its entries' values. */
const ENTRY_LEVELS = 5;
const SHAPES = new Map([
  ["kvlistValue", Shape.Object],
  ["arrayValue", Shape.List],
  ["stringValue", Shape.Text],
  ["", Shape.Null],
]);

/** Reads rows whose range is an `AnyValue`. It is empty for a `KeyValue` that has none. */
export const keyValueSource: Source = {
  value(row) {
    const anyValue = scanValue(row, ALL);
    return anyValue === undefined ? null : decode(anyValue, 1);
  },
  shapeOf: (row, outline) => SHAPES.get(kindOf(scanValue(row, 1, outline)).kind) ?? Shape.Other,
  mayHaveSecrets: mayHaveSecretsInJson,
  open(row, outline) {
    const inEntry = kernel.words[row + Row.Kind]! & Kind.HasUnknown ? unknownInEntry(row) : [];
    const anyValue = scanValue(row, ENTRY_LEVELS, outline)!;
    clearTape();
    return pushChildren(anyValue, inEntry);
  },
};

/** Appends to the tape the entries or the items of an `AnyValue`. */
export function pushChildren(anyValue: number, inEntry: Ranges = []): UnknownFields | undefined {
  const [inValue, inChildren]: [Ranges, Ranges] = [[], []];
  const { kind, token } = kindOf(anyValue);
  json.eachMember(anyValue, (name, member) => json.KINDS.has(name) || json.keep(inValue, member));
  json.eachMember(token, (name, member) => {
    if (name !== "values") json.keep(inChildren, member);
    else if (kind === "kvlistValue") pushEntries(member, Kind.Text);
    else json.eachItem(member, (item) => pushValue(Id.Item, Kind.Bare, item, json.startOf(item), json.endOf(item)));
  });
  return inEntry.length + inValue.length + inChildren.length > 0 ? { inEntry, inValue, inChildren } : undefined;
}

/** What the `KeyValue` that a row came in holds beside its key and its value. */
function unknownInEntry(row: number): Ranges {
  const unknown: Ranges = [];
  const entry = json.scan(kernel.words[row + Row.MemberStart]!, kernel.words[row + Row.MemberEnd]!, 1);
  json.eachMember(entry, (name, member) => name === "key" || name === "value" || json.keep(unknown, member));
  return unknown;
}

/** Appends a row to the tape for each `KeyValue` of an array. */
export function pushEntries(array: number, kind: Kind): void {
  json.eachItem(array, (entry) => {
    let [id, value, entryKind] = [Id.None as number, 0, kind | Kind.EncodedMember];
    json.eachMember(entry, (name, member) => {
      if (name === "key") id = idOf(member);
      else if (name === "value") value = json.supersede(value, member);
      else entryKind |= Kind.HasUnknown;
    });
    pushValue(id || NO_NAME.id, entryKind, value, json.startOf(entry), json.endOf(entry));
  });
}

/** Appends a row for an `AnyValue`, whose token is 0 where there is none. One that is just a string is its range. */
export function pushValue(id: number, kind: Kind, anyValue: number, memberStart: number, memberEnd: number): void {
  const { words, call } = kernel;
  let text = 0;
  const hasOneMember =
    anyValue !== 0 && words[anyValue + Row.Link] === Row.Size && words[anyValue + Row.Size + Row.Name];
  if (hasOneMember)
    json.eachMember(anyValue, (name, member) => name === "stringValue" && json.isString(member) && (text = member));
  const start = text ? words[text + Row.Start]! : anyValue && json.startOf(anyValue);
  const end = text ? words[text + Row.End]! : anyValue && json.endOf(anyValue);
  call.pushRow(
    id,
    kind | Kind.Received | (text ? words[text + Row.Kind]! : Kind.Encoded),
    start,
    end,
    memberStart,
    memberEnd,
  );
}

function idOf(key: number): number {
  if (!json.isString(key)) json.refuse("a key", json.startOf(key));
  const { words, call } = kernel;
  const id = call.internString(words[key + Row.Start]!, words[key + Row.End]!, words[key + Row.Kind]!);
  return id === Id.Unread ? keyOf(json.textOf(key)).id : id;
}

function scanValue(row: number, levels: number, outline?: Outline): number | undefined {
  const [start, end] = [kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!];
  return start === end ? undefined : (outline?.of(start, end) ?? json.scan(start, end, levels));
}

/** The member that says what the value is. Its name is empty where there is none. */
export function kindOf(anyValue: number | undefined): { kind: string; token: number } {
  let found = { kind: "", token: 0 };
  if (anyValue !== undefined)
    json.eachMember(anyValue, (kind, token) => {
      if (json.KINDS.has(kind)) found = { kind, token: json.supersede(found.token, token) };
    });
  return found;
}

function decode(anyValue: number, depth: number): Value {
  let found: Value = null;
  json.eachMember(anyValue, (kind, member) => {
    if (kind === "arrayValue") found = decodeList(member, deeper(depth));
    else if (kind === "kvlistValue") found = decodeDict(member, deeper(depth));
    else if (json.KINDS.has(kind)) found = decodeScalar(kind, member);
  });
  return found;
}

function decodeList(arrayValue: number, depth: number): Value[] {
  const list: Value[] = [];
  eachValue(arrayValue, (item) => list.push(decode(item, depth)));
  return list;
}

function decodeDict(keyValueList: number, depth: number): Dict {
  const dict: Dict = new Map();
  eachValue(keyValueList, (entry) => {
    let key = "";
    let value: Value = null;
    json.eachMember(entry, (name, member) => {
      if (name === "value") value = decode(member, depth);
      else if (name === "key")
        key = json.isString(member) ? json.textOf(member) : json.refuse("a key", json.startOf(member));
    });
    dict.set(key, value);
  });
  return dict;
}

/** Visits the `values` of an `ArrayValue` or a `KeyValueList`. */
function eachValue(list: number, visit: (item: number) => void): void {
  json.eachMember(list, (name, values) => name === "values" && json.eachItem(values, visit));
}

function decodeScalar(kind: string, token: number): Value {
  if (kind === "intValue") return intFromBigInt(json.integerOf(token));
  const text = json.textOf(token);
  const start = json.startOf(token);
  if (kind === "doubleValue") return new Float(parseDouble(text) ?? json.refuse("a number", start));
  if (kind === "boolValue") return text === "true" || (text !== "false" && json.refuse("true or false", start));
  if (!json.isString(token)) return json.refuse("a string", start);
  return kind === "bytesValue" ? Buffer.from(text, "base64") : text;
}
