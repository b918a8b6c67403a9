import { type Key, keyOf } from "../../record/key.js";
import { intFromBigInt } from "../../values/numbers.js";
import { toTextOrNull } from "../../values/text.js";
import { type Dict, Float, type Int, type Value } from "../../values/value.js";
import { Input } from "../bytes/input.js";
import { deeper } from "../wire-values.js";
import { FIXED_SIZES, FORMATS, type MsgpackType, shortTextLength, TRUE } from "./formats.js";
import { LoglatheError } from "../../runtime/errors.js";

/**
 * Steps through MessagePack. A library would decode all of a record, and lose what must survive: text that is not
 * UTF-8, `1.0` and the width of a number.
 */
export class MsgpackReader {
  /** Of the value that `next` read: where it starts, where its payload does, and how many bytes or items that has. */
  start = 0;
  payloadStart = 0;
  length = 0;
  /** Arrays and maps that `skip` has passed: no value among them is nested deeper than that. */
  containers = 0;
  private readonly bytes: Buffer;

  constructor(
    readonly input: Input,
    public position = 0,
    readonly end = input.bytes.length,
  ) {
    this.bytes = input.bytes;
  }

  at(position: number): this {
    this.position = position;
    return this;
  }

  /** The type of the value at `position`. */
  peek(): MsgpackType | undefined {
    return this.position < this.end ? FORMATS[this.bytes[this.position]!]?.type : undefined;
  }

  /** Goes past a value, or into an array or a map. */
  next(): MsgpackType {
    const start = (this.start = this.position);
    const format = FORMATS[this.bytes[start]!];
    if (!format || start + format.lengthBytes >= this.end) throw this.malformed(start);
    this.length = format.fixedLength + this.lengthAt(start + 1, format.lengthBytes);
    this.payloadStart = start + 1 + format.lengthBytes;
    this.position = format.valuesPerUnit === 0 ? this.payloadStart + this.length : this.payloadStart;
    if (this.payloadStart + this.length > this.end) throw this.malformed(start);
    return format.type;
  }

  /** Goes past `count` whole values, however deep, and gives the position after them. */
  skip(count = 1): number {
    const { bytes, end } = this;
    let { position } = this;
    for (; count > 0; count--) {
      if (position >= end) throw this.malformed(position);
      const size = FIXED_SIZES[bytes[position]!]!;
      position += size;
      if (size > 0) continue;
      const format = FORMATS[bytes[position]!];
      if (!format || position + format.lengthBytes >= end) throw this.malformed(position);
      const length = format.fixedLength + this.lengthAt(position + 1, format.lengthBytes);
      position += 1 + format.lengthBytes;
      if (format.valuesPerUnit === 0) {
        position += length;
      } else {
        count += length * format.valuesPerUnit;
        this.containers++;
      }
    }
    if (position > end) throw this.malformed(end);
    return (this.position = position);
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
      if (type !== "map" && type !== "array") continue;
      if (valuesLeft.length > levels) return true;
      valuesLeft.push(type === "map" ? this.length * 2 : this.length);
    }
    return false;
  }

  /** Decodes a whole value. An extension gives its bytes. */
  value(depth = 0): Value {
    const type = this.next();
    const { view } = this.input;
    switch (type) {
      case "str":
        return this.input.text(this.payloadStart, this.position);
      case "uint":
      case "int":
        return this.integer(type === "int");
      case "float":
        return new Float(this.length === 4 ? view.getFloat32(this.payloadStart) : view.getFloat64(this.payloadStart));
      case "bool":
        return this.bytes[this.start] === TRUE;
      case "nil":
        return null;
      case "bin":
        return this.bytes.subarray(this.payloadStart, this.position);
      case "ext":
        return this.bytes.subarray(this.payloadStart + 1, this.position);
      case "array":
        return this.list(this.length, deeper(depth));
      case "map":
        return this.dict(this.length, deeper(depth));
    }
  }

  /** Reads a map's key. One that is not text is named by its text; an array or a map, by its bytes. */
  key(): Key {
    const { position } = this;
    const length = position < this.end ? shortTextLength(this.bytes[position]!) : -1;
    if (length < 0 || position + length >= this.end) return this.keyOfAnyForm();
    return this.input.key(position + 1, (this.position += 1 + length));
  }

  private keyOfAnyForm(): Key {
    const { position } = this;
    const type = this.next();
    if (type === "str" || type === "bin") return this.input.key(this.payloadStart, this.position);
    if (type === "array" || type === "map") return this.input.key(position, this.at(position).skip());
    return keyOf(toTextOrNull(this.at(position).value()) ?? "null");
  }

  private lengthAt(position: number, width: number): number {
    if (width === 0) return 0;
    if (width === 1) return this.bytes[position]!;
    return width === 2 ? this.input.view.getUint16(position) : this.input.view.getUint32(position);
  }

  private integer(isSigned: boolean): Int {
    const { view } = this.input;
    const { payloadStart, length } = this;
    if (length === 0) return view.getInt8(this.start);
    if (length === 8) return intFromBigInt(isSigned ? view.getBigInt64(payloadStart) : view.getBigUint64(payloadStart));
    const unusedBits = 32 - length * 8;
    const unsigned = this.lengthAt(payloadStart, length);
    return isSigned ? (unsigned << unusedBits) >> unusedBits : unsigned;
  }

  private list(length: number, depth: number): Value[] {
    const list: Value[] = [];
    while (list.length < length) list.push(this.value(depth));
    return list;
  }

  private dict(length: number, depth: number): Dict {
    const dict: Dict = new Map();
    for (let index = 0; index < length; index++) dict.set(this.key().name, this.value(depth));
    return dict;
  }

  private malformed(position: number): LoglatheError {
    const what = this.bytes[position] === 0xc1 ? "an unused type" : "a value that is cut short";
    return new LoglatheError("malformed", `the request is not valid MessagePack: ${what} at byte ${position}`);
  }
}

/** Decodes a small value, such as an acknowledgement or a step of the handshake. */
export function decodeMsgpack(bytes: Buffer): Value {
  return new MsgpackReader(new Input(bytes)).value();
}
