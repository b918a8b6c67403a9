import { arenaMark, copyToArena, releaseArena } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { writeText } from "../../kernel/text.js";
import { toText } from "../../values/text.js";
import { encodeUtf8 } from "../../values/utf8.js";
import { Float, type Int, isDict, isInt, type Value } from "../../values/value.js";
import type { EventTime } from "../event-time.js";
import { Output } from "../output.js";
import { deeper, fitsInt64, memberName } from "../wire-values.js";
import { FALSE, NIL, TRUE } from "./reader.js";

/** Writes MessagePack, each value in its shortest form. */
export class MsgpackWriter extends Output {
  /** The most levels of arrays and maps that `value` has reached, counting from the depth that it was given. */
  deepest = 0;

  value(value: Value, depth = 0): void {
    if (typeof value === "string") return this.string(value);
    if (value === null) return this.byte(NIL);
    if (typeof value === "boolean") return this.byte(value ? TRUE : FALSE);
    if (isInt(value) && (fitsInt64(value) || BigInt.asUintN(64, BigInt(value)) === value)) return this.integer(value);
    if (value instanceof Float) return this.float(value.value);
    if (value instanceof Uint8Array) return this.binary(value);
    if (!Array.isArray(value) && !isDict(value)) return this.string(toText(value));

    const inside = this.enter(depth);
    if (isDict(value)) {
      this.mapHeader(value.size);
      for (const [key, member] of value) {
        this.string(memberName(key));
        this.value(member, inside);
      }
    } else {
      this.arrayHeader(value.length);
      for (const item of value) this.value(item, inside);
    }
  }

  /** The depth inside an array or a map that stands at `depth`. */
  enter(depth: number): number {
    this.deepest = Math.max(this.deepest, depth + 1);
    return deeper(depth);
  }

  /** A `str`, with the bytes that lone surrogates stand for: Forward does not demand valid UTF-8. */
  string(text: string): void {
    const start = text.isWellFormed() ? writeText(text) : copyToArena(encodeUtf8(text));
    kernel.call.writeStr(start, arenaMark());
    releaseArena(start);
  }

  binary(bytes: Uint8Array): void {
    this.binaryHeader(bytes.length);
    this.append(bytes);
  }

  binaryHeader(length: number): void {
    if (length < 0x100) this.sized(0xc4, 1, length);
    else this.wide(0xc5, length);
  }

  arrayHeader(length: number): void {
    if (length < 16) this.byte(0x90 + length);
    else this.wide(0xdc, length);
  }

  mapHeader(length: number): void {
    if (length < 16) this.byte(0x80 + length);
    else this.wide(0xde, length);
  }

  /** Forward's extension type 0. */
  eventTime({ seconds, nanoseconds }: EventTime): void {
    this.sized(0xd7, 1, 0);
    this.bigEndian(4, seconds);
    this.bigEndian(4, nanoseconds);
  }

  private integer(value: Int): void {
    if (typeof value === "bigint" || value >= 2 ** 32 || value < -(2 ** 31)) {
      this.byte(value < 0 ? 0xd3 : 0xcf);
      const address = this.take(8);
      kernel.view.setBigUint64(address, BigInt.asUintN(64, BigInt(value)));
    } else if (value >= -32 && value < 0x80) {
      this.byte(value & 0xff);
    } else {
      const magnitude = value < 0 ? ~value * 2 : value;
      const step = magnitude < 0x100 ? 0 : magnitude < 0x10000 ? 1 : 2;
      this.sized((value < 0 ? 0xd0 : 0xcc) + step, 1 << step, value);
    }
  }

  private float(value: number): void {
    this.byte(0xcb);
    const address = this.take(8);
    kernel.view.setFloat64(address, value);
  }

  /** A header of 16 bits, or else of 32, whose first byte is always the next one up. */
  private wide(first: number, length: number): void {
    if (length < 0x10000) this.sized(first, 2, length);
    else this.sized(first + 1, 4, length);
  }

  private sized(first: number, width: number, value: number): void {
    this.byte(first);
    this.bigEndian(width, value);
  }

  private bigEndian(width: number, value: number): void {
    for (let shift = (width - 1) * 8; shift >= 0; shift -= 8) this.byte(value >>> shift);
  }
}

/** Encodes a small value, such as an acknowledgement or a step of the handshake. */
export function encodeMsgpack(value: Value): Buffer {
  const writer = new MsgpackWriter();
  return writer.aside(() => writer.value(value));
}
