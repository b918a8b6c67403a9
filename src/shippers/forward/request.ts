import { isContainer, isText, MsgpackReader } from "../../formats/msgpack/reader.js";
import { kernel } from "../../kernel/kernel.js";
import { MsgpackType, Register } from "../../kernel/layout.js";
import { LoglatheError } from "../../runtime/errors.js";
import type { Value } from "../../values/value.js";

/** Each becomes an object, and every message that leaves repeats them. */
const MOST_OPTIONS = 1000;

/** `packed` is PackedForward, compressed or not. */
export type Mode = "message" | "forward" | "packed";

/** A member of a request's options, with its range. The value of an array or a map is left null. */
export interface Option {
  readonly name: string;
  readonly value: Value;
  readonly start: number;
  readonly end: number;
}

/** The parts of one value of the Forward stream, `[tag, …payload, options?]`, in the kernel's memory. */
export class ForwardRequest {
  readonly mode: Mode;
  readonly tag: string;
  readonly tagStart: number;
  /** Where the tag ends and the payload starts, with its header. */
  readonly payloadStart: number;
  /** Where its entries start; in Message mode, the time. */
  readonly entriesStart: number;
  /** How many entries Forward mode has. */
  readonly count: number;
  private readonly hasOptions: boolean;

  constructor(
    start: number,
    readonly end: number,
  ) {
    const reader = new MsgpackReader(start, end);
    if (reader.next() !== MsgpackType.Array || reader.length < 2)
      throw notForward("an array of a tag and entries", start);
    const elements = reader.length;
    this.tagStart = reader.position;
    if (!isText(reader.next())) throw notForward("a tag", this.tagStart);
    this.tag = reader.text();

    this.payloadStart = reader.position;
    const type = reader.next();
    const isArray = type === MsgpackType.Array;
    const isWrappedTime = isArray && elements > 2 && reader.length === 2 && isTime(reader.peek());
    this.mode = isText(type) ? "packed" : isArray && !isWrappedTime ? "forward" : "message";
    this.entriesStart = this.mode === "message" ? this.payloadStart : reader.payloadStart;
    this.count = reader.length;
    const least = this.mode === "message" ? 3 : 2;
    if (elements < least || elements > least + 1) throw notForward(`${least} or ${least + 1} elements`, start);
    this.hasOptions = elements > least;
  }

  /** Has to walk the entries of Forward mode, which states no length in bytes. */
  findPayloadEnd(): number {
    return new MsgpackReader(this.payloadStart, this.end).skip(this.mode === "message" ? 2 : 1);
  }

  /** The members of the options, which follow the payload. Of those with one name, only the last. */
  options(payloadEnd: number): Option[] {
    const reader = new MsgpackReader(payloadEnd, this.end);
    const type = this.hasOptions ? reader.next() : MsgpackType.Nil;
    const count = type === MsgpackType.Nil ? 0 : reader.length;
    if ((type !== MsgpackType.Nil && type !== MsgpackType.Map) || count > MOST_OPTIONS) {
      throw notForward("a small map of options", payloadEnd);
    }
    const options = Array.from({ length: count }, () => readOption(reader));
    if (reader.position !== reader.end) throw notForward("the end", reader.position);
    return count < 2 ? options : [...new Map(options.map((option) => [option.name, option])).values()];
  }
}

export function notForward(expected: string, position: number): LoglatheError {
  const offset = position - kernel.words[Register.InputStart]!;
  return new LoglatheError("malformed", `the request is not Forward: expected ${expected} at byte ${offset}`);
}

function readOption(reader: MsgpackReader): Option {
  const start = reader.position;
  const name = reader.name();
  const value = isContainer(reader.peek()) ? (reader.skip(), null) : reader.value();
  return { name, value, start, end: reader.position };
}

function isTime(type: MsgpackType | undefined): boolean {
  return type === MsgpackType.Ext || type === MsgpackType.Uint;
}
