import { copyToArena } from "../../../kernel/arena.js";
import { kernel } from "../../../kernel/kernel.js";
import { Fault, Register } from "../../../kernel/layout.js";
import { withScratch } from "../../../kernel/lease.js";
import { DELIMITED, END_GROUP, FIXED32, ProtoReader, START_GROUP, VARINT } from "../../../kernel/protobuf-reader.js";
import { RuleError } from "../../../runtime/errors.js";
import { limitError, currentLimits } from "../../../runtime/limits.js";
import { toText } from "../../../values/text.js";
import type { Dict, Value } from "../../../values/value.js";
import type { Scalar } from "./scalars.js";
import { type Field, Message } from "./schema.js";

/** What has been read of a message, by field number. A later occurrence of the message merges into it. */
type Draft = Map<number, Item[]>;
type Item = Draft | Value;

const UNKNOWN_GROUP = new Message("unknown group");
const NOT_IN_GROUP = 0;

/** The fields that are set, in the order of their numbers. Unknown fields are passed over. */
export function decodeMessage(message: Message, bytes: Buffer): Dict {
  return withScratch(() => {
    const start = copyToArena(bytes);
    const reader = new ProtoReader(start, start + bytes.length);
    return finish(message, new Decoder(start).readFields(reader, message, new Map(), NOT_IN_GROUP, 0));
  });
}

class Decoder {
  constructor(private readonly base: number) {}

  readFields(reader: ProtoReader, message: Message, draft: Draft, group: number, depth: number): Draft {
    if (depth > currentLimits().nesting) throw limitError("nesting", "the message");
    while (reader.end < reader.limit) {
      this.next(reader);
      const number = reader.tag >>> 3;
      const wireType = reader.tag & 7;
      if (wireType === END_GROUP && number === group) return draft;
      if (wireType === END_GROUP) throw this.fault(`wire type ${wireType} is out of place`, reader.end);
      const field = message.fields.get(number);
      if (!field || !accepts(field, wireType)) {
        if (wireType === START_GROUP) this.readFields(reader, UNKNOWN_GROUP, new Map(), number, depth + 1);
        continue;
      }

      for (const other of field.excludes) draft.delete(other);
      const items = draft.get(number) ?? [];
      draft.set(number, items);
      const { type } = field;
      const slot = field.label === "repeated" || field.label === "map" ? items.length : 0;
      if (type instanceof Message) {
        const [inner, innerGroup] = wireType === START_GROUP ? [reader, number] : [reader.inner(), NOT_IN_GROUP];
        items[slot] = this.readFields(inner, type, (items[slot] ?? new Map()) as Draft, innerGroup, depth + 1);
      } else if (wireType === type.wireType) {
        items[slot] = type.read(reader.valueStart, reader.end);
      } else {
        this.readPacked(reader, type, items);
      }
    }
    if (group !== NOT_IN_GROUP) throw this.fault("a group is not closed", reader.end);
    return draft;
  }

  /** Either end of a group is a tag alone. */
  private next(reader: ProtoReader): void {
    if (reader.tryNext()) return;
    const fault = kernel.words[Register.Fault];
    const isTagRead = fault !== Fault.EndlessNumber || reader.valueStart > reader.start;
    const wireType = reader.tag & 7;
    if (isTagRead && reader.tag >>> 3 === 0) throw this.fault("a field has the number 0", reader.start + 1);
    if (fault !== Fault.UnknownType)
      throw this.fault("a value is cut short", Math.max(reader.start, reader.valueStart));
    if (wireType !== START_GROUP && wireType !== END_GROUP) {
      throw this.fault(`wire type ${wireType} is out of place`, reader.valueStart);
    }
    reader.end = reader.valueStart;
  }

  private readPacked({ valueStart, end }: ProtoReader, { wireType, read }: Scalar, items: Item[]): void {
    for (let start = valueStart, after; start < end; start = after) {
      after = wireType === VARINT ? kernel.call.skipVarint(start, end) : start + (wireType === FIXED32 ? 4 : 8);
      if (after === 0 || after > end) throw this.fault("a value is cut short", start);
      items.push(read(start, after));
    }
  }

  private fault(problem: string, position: number): RuleError {
    return new RuleError(`the data does not fit the schema: ${problem} at byte ${position - this.base}`);
  }
}

/** A repeated number may come packed. A field with any other wire type than its own counts as unknown. */
function accepts({ type, label }: Field, wireType: number): boolean {
  if (type instanceof Message) return wireType === (type.isGroup ? START_GROUP : DELIMITED);
  return wireType === type.wireType || (label === "repeated" && wireType === DELIMITED);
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
