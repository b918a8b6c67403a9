import type { Field } from "../../record/field.js";
import { Input } from "../../formats/bytes/input.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { MsgpackSource } from "../../formats/msgpack/source.js";
import { LoglatheError } from "../../runtime/errors.js";

/** Options are read on the main thread, whose heap nothing guards. */
const MOST_OPTIONS = 1000;

/** `packed` is PackedForward, compressed or not. */
export type Mode = "message" | "forward" | "packed";

/** The parts of one value of the Forward stream: `[tag, …payload, options?]`. */
export class ForwardRequest {
  readonly input: Input;
  readonly mode: Mode;
  readonly tagStart: number;
  /** Where the tag ends and the payload starts, with its header. */
  readonly payloadStart: number;
  /** Where its entries start; in Message mode, the time. */
  readonly entriesStart: number;
  /** How many entries Forward mode has. */
  readonly count: number;
  private readonly hasOptions: boolean;
  private readonly reader: MsgpackReader;

  constructor(value: Buffer) {
    this.input = new Input(value);
    const reader = (this.reader = new MsgpackReader(this.input));
    if (reader.next() !== "array" || reader.length < 2) throw notForward("an array of a tag and entries", 0);
    const elements = reader.length;
    this.tagStart = reader.position;
    if (!isText(reader.next())) throw notForward("a tag", this.tagStart);

    this.payloadStart = reader.position;
    const type = reader.next();
    const isWrappedTime = type === "array" && elements > 2 && reader.length === 2 && isTime(reader.peek());
    this.mode = isText(type) ? "packed" : type === "array" && !isWrappedTime ? "forward" : "message";
    this.entriesStart = this.mode === "message" ? this.payloadStart : reader.payloadStart;
    this.count = reader.length;
    const least = this.mode === "message" ? 3 : 2;
    if (elements < least || elements > least + 1) throw notForward(`${least} or ${least + 1} elements`, 0);
    this.hasOptions = elements > least;
  }

  /** Has to walk the entries of Forward mode, which states no length in bytes. */
  findPayloadEnd(): number {
    return this.reader.at(this.payloadStart).skip(this.mode === "message" ? 2 : 1);
  }

  tag(): string {
    this.reader.at(this.tagStart).next();
    return this.input.key(this.reader.payloadStart, this.payloadStart).name;
  }

  /** The members of the options, which follow the payload. */
  options(payloadEnd: number): Field[] {
    const reader = this.reader.at(payloadEnd);
    let options: Field[] = [];
    const type = this.hasOptions ? reader.next() : "nil";
    if (type !== "nil") {
      if (type !== "map" || reader.length > MOST_OPTIONS) throw notForward("a small map of options", payloadEnd);
      options = new MsgpackSource(this.input).map(reader.at(payloadEnd));
    }
    if (reader.position !== reader.end) throw notForward("the end", reader.position);
    return options;
  }
}

export function notForward(expected: string, position: number): LoglatheError {
  return new LoglatheError("malformed", `the request is not Forward: expected ${expected} at byte ${position}`);
}

function isText(type: string): boolean {
  return type === "str" || type === "bin";
}

function isTime(type: string | undefined): boolean {
  return type === "ext" || type === "uint";
}
