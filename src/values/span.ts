import { kernel } from "../kernel/kernel.js";
import { type Kind, Register } from "../kernel/layout.js";
import { readText, writeText } from "../kernel/text.js";
import { Opaque, type Value } from "./value.js";

/** Text that is still a range of the kernel's bytes. It lasts as long as its record, and only who asks gets one. */
export class Span extends Opaque {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly kind: Kind,
  ) {
    super();
  }

  /** Puts a string into the arena. */
  static of(text: string | Span): Span {
    return typeof text === "string" ? Span.madeAt(writeText(text)) : text;
  }

  /** The text that the kernel has just appended to the arena. */
  static madeAt(start: number): Span {
    return new Span(start, kernel.words[Register.ArenaTop]!, kernel.words[Register.Kind]!);
  }

  get typeName(): string {
    return "str";
  }

  text(): string {
    return readText(this.start, this.end, this.kind);
  }
}

export function withoutSpan(value: Value): Value {
  return value instanceof Span ? value.text() : value;
}
