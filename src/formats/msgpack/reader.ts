import { copyOut } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Fault, Kind, MsgpackType, Register } from "../../kernel/layout.js";
import { withInput } from "../../kernel/lease.js";
import { faultOffset } from "../../kernel/protobuf-reader.js";
import { readText } from "../../kernel/text.js";
import { LoglatheError } from "../../runtime/errors.js";
import { intFromBigInt } from "../../values/numbers.js";
import { toTextOrNull } from "../../values/text.js";
import { type Dict, Float, type Int, type Value } from "../../values/value.js";
import { deeper } from "../wire-values.js";

export const NIL = 0xc0;
export const FALSE = 0xc2;
export const TRUE = 0xc3;

/**
 * Steps through MessagePack in the kernel's memory. A library would decode all of a record, and lose what must
 * survive: text that is not UTF-8, `1.0` and the width of a number.
 */
export class MsgpackReader {
  /** Of the value that `next` read: where it starts, where its payload does, and how many bytes or items that has. */
  start = 0;
  payloadStart = 0;
  length = 0;

  constructor(
    public position: number,
    readonly end: number,
  ) {}

  at(position: number): this {
    this.position = position;
    return this;
  }

  /** The type of the value at `position`; undefined where none can be read. */
  peek(): MsgpackType | undefined {
    return kernel.call.readValue(this.position, this.end) === 0 ? undefined : kernel.words[Register.Tag];
  }

  /** Goes past a value, or into an array or a map. */
  next(): MsgpackType {
    this.position = checked(kernel.call.readValue((this.start = this.position), this.end));
    const { words } = kernel;
    this.payloadStart = words[Register.ValueStart]!;
    this.length = words[Register.Length]!;
    return words[Register.Tag]!;
  }

  /** Goes past `count` whole values, however deep, and gives the position after them. */
  skip(count = 1): number {
    return count === 0
      ? this.position
      : (this.position = checked(kernel.call.skipValues(this.position, this.end, count)));
  }

  /** Fills the tape with the entries of the map that `next` has entered. `Register.Nesting` counts their containers. */
  takeEntries(): void {
    this.position = checked(kernel.call.readMapEntries(this.position, this.end, this.length));
  }

  /** Whether the value at `position` has more than `levels` of arrays and maps inside one another. */
  isDeeperThan(levels: number): boolean {
    const valuesLeft = [1];
    while (valuesLeft.length > 0) {
      if (valuesLeft[valuesLeft.length - 1]!-- === 0) {
        valuesLeft.pop();
        continue;
      }
      const type = this.next();
      if (!isContainer(type)) continue;
      if (valuesLeft.length > levels) return true;
      valuesLeft.push(type === MsgpackType.Map ? this.length * 2 : this.length);
    }
    return false;
  }

  /** Decodes a whole value. An extension gives its bytes. */
  value(depth = 0): Value {
    const type = this.next();
    const { view } = kernel;
    switch (type) {
      case MsgpackType.Str:
        return this.text();
      case MsgpackType.Uint:
      case MsgpackType.Int:
        return this.integer(type === MsgpackType.Int);
      case MsgpackType.Float:
        return new Float(this.length === 4 ? view.getFloat32(this.payloadStart) : view.getFloat64(this.payloadStart));
      case MsgpackType.Bool:
        return kernel.bytes[this.start] === TRUE;
      case MsgpackType.Nil:
        return null;
      case MsgpackType.Bin:
        return copyOut(this.payloadStart, this.position);
      case MsgpackType.Ext:
        return copyOut(this.payloadStart + 1, this.position);
      case MsgpackType.Array:
        return this.list(this.length, deeper(depth));
      case MsgpackType.Map:
        return this.dict(this.length, deeper(depth));
    }
  }

  /** Reads a map's key. One that is not text is named by its text; an array or a map, by its bytes. */
  name(): string {
    const { position } = this;
    const type = this.next();
    if (isText(type)) return this.text();
    if (isContainer(type)) return readText(position, this.at(position).skip(), Kind.AnyText);
    return toTextOrNull(this.at(position).value()) ?? "null";
  }

  /** The payload that `next` passed. */
  text(): string {
    return readText(this.payloadStart, this.position, Kind.AnyText);
  }

  private integer(isSigned: boolean): Int {
    const { view, bytes } = kernel;
    const { payloadStart, length } = this;
    if (length === 0) return view.getInt8(this.start);
    if (length === 8) return intFromBigInt(isSigned ? view.getBigInt64(payloadStart) : view.getBigUint64(payloadStart));
    return isSigned ? bytes.readIntBE(payloadStart, length) : bytes.readUIntBE(payloadStart, length);
  }

  private list(length: number, depth: number): Value[] {
    const list: Value[] = [];
    while (list.length < length) list.push(this.value(depth));
    return list;
  }

  private dict(length: number, depth: number): Dict {
    const dict: Dict = new Map();
    for (let index = 0; index < length; index++) dict.set(this.name(), this.value(depth));
    return dict;
  }
}

export function isText(type: MsgpackType | undefined): boolean {
  return type === MsgpackType.Str || type === MsgpackType.Bin;
}

export function isContainer(type: MsgpackType | undefined): boolean {
  return type === MsgpackType.Array || type === MsgpackType.Map;
}

/** Throws where the kernel gave 0 for a position. */
export function checked(position: number): number {
  if (position !== 0) return position;
  const what = kernel.words[Register.Fault] === Fault.UnknownType ? "an unused type" : "a value that is cut short";
  throw new LoglatheError("malformed", `the request is not valid MessagePack: ${what} at byte ${faultOffset()}`);
}

/** Decodes a small value, such as an acknowledgement or a step of the handshake. */
export function decodeMsgpack(bytes: Uint8Array): Value {
  return withInput(bytes, (start, end) => new MsgpackReader(start, end).value());
}
