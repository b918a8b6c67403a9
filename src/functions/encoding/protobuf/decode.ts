import { limitError, currentLimits } from "../../../runtime/limits.js";
import { toText } from "../../../values/text.js";
import type { Dict, Value } from "../../../values/value.js";
import { Reader, WireType } from "./reader.js";
import { type Field, Message } from "./schema.js";

/** What has been read of a message, by field number. A later occurrence of the message merges into it. */
type Draft = Map<number, Item[]>;
type Item = Draft | Value;

const UNKNOWN_GROUP = new Message("unknown group");
const NOT_IN_GROUP = 0;

/** The fields that are set, in the order of their numbers. Unknown fields are passed over. */
export function decodeMessage(message: Message, bytes: Buffer): Dict {
  return finish(message, readFields(new Reader(bytes), message, new Map(), NOT_IN_GROUP, 0));
}

function readFields(reader: Reader, message: Message, draft: Draft, group: number, depth: number): Draft {
  if (depth > currentLimits().nesting) throw limitError("nesting", "the message");
  while (reader.position < reader.end) {
    const tag = reader.uint32();
    const number = tag >>> 3;
    const wireType = tag & 7;
    if (number === 0) throw reader.fault("a field has the number 0");
    if (wireType === WireType.endGroup && number === group) return draft;
    const field = message.fields.get(number);
    if (!field || !accepts(field, wireType)) {
      skip(reader, number, wireType, depth);
      continue;
    }

    for (const other of field.excludes) draft.delete(other);
    const items = draft.get(number) ?? [];
    draft.set(number, items);
    const { type } = field;
    const slot = field.label === "repeated" || field.label === "map" ? items.length : 0;
    if (type instanceof Message) {
      const isGroup = wireType === WireType.startGroup;
      const outerEnd = isGroup ? reader.end : reader.enter();
      const inner = (items[slot] ?? new Map()) as Draft;
      items[slot] = readFields(reader, type, inner, isGroup ? number : NOT_IN_GROUP, depth + 1);
      reader.end = outerEnd;
    } else if (wireType === type.wireType) {
      items[slot] = type.read(reader);
    } else {
      const outerEnd = reader.enter();
      while (reader.position < reader.end) items.push(type.read(reader));
      reader.end = outerEnd;
    }
  }
  if (group !== NOT_IN_GROUP) throw reader.fault("a group is not closed");
  return draft;
}

/** A repeated number may come packed. A field with any other wire type than its own counts as unknown. */
function accepts({ type, label }: Field, wireType: number): boolean {
  if (type instanceof Message) return wireType === (type.isGroup ? WireType.startGroup : WireType.delimited);
  return wireType === type.wireType || (label === "repeated" && wireType === WireType.delimited);
}

function skip(reader: Reader, number: number, wireType: number, depth: number): void {
  if (wireType === WireType.varint) reader.uint32();
  else if (wireType === WireType.fixed32) reader.advance(4);
  else if (wireType === WireType.fixed64) reader.advance(8);
  else if (wireType === WireType.delimited) reader.advance(reader.uint32());
  else if (wireType === WireType.startGroup) readFields(reader, UNKNOWN_GROUP, new Map(), number, depth + 1);
  else throw reader.fault(`wire type ${wireType} is out of place`);
}

function finish(message: Message, draft: Draft): Dict {
  const result: Dict = new Map();
  for (const number of [...draft.keys()].sort((one, other) => one - other)) {
    const { name, type, label } = message.fields.get(number)!;
    const items = draft.get(number)!;
    if (items.length === 0 || (label === "implicit" && !(type instanceof Message) && items[0] === type.zero)) continue;
    const values = type instanceof Message ? items.map((item) => finish(type, item as Draft)) : (items as Value[]);
    if (label === "map") result.set(name, toMap(type as Message, values as Dict[]));
    else result.set(name, label === "repeated" ? values : values[0]!);
  }
  return result;
}

function toMap(entryType: Message, entries: readonly Dict[]): Dict {
  const [key, value] = [entryType.fields.get(1)!, entryType.fields.get(2)!];
  return new Map(entries.map((entry) => [toText(valueOrZero(entry, key)!), valueOrZero(entry, value)]));
}

function valueOrZero(entry: Dict, { name, type }: Field): Value {
  return entry.get(name) ?? (type instanceof Message ? new Map() : type.zero);
}
