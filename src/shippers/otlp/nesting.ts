// The Collector refuses a whole request in protobuf for one value that is nested too deep. In JSON it has no such limit.
import { ENTRY_VALUE, ITEM } from "../../formats/protobuf/value-source.js";
import { ValueWriter } from "../../formats/protobuf/value-writer.js";
import { kernel } from "../../kernel/kernel.js";
import { Register } from "../../kernel/layout.js";
import { eachField } from "../../kernel/protobuf-reader.js";
import { RuleError } from "../../runtime/errors.js";
import type { LogParts, Ranges } from "./model.js";
import * as tags from "./tags.js";

/** Messages inside one another, from a body's `AnyValue` or an attribute's `KeyValue` on. A map takes 3, a list 2. */
const MOST_LEVELS = 100;
/** The `AnyValue` and the `KeyValueList` around the entries of a body. */
const BODY_LEVELS = 2;
/** A tag and a length. */
const FEWEST_LEVEL_BYTES = 2;

type Message = "entry" | "value" | "map" | "list";

const INSIDE: Record<Message, Partial<Record<number, Message>>> = {
  entry: { [ENTRY_VALUE]: "value" },
  value: { [tags.ANY_VALUE.map]: "map", [tags.ANY_VALUE.list]: "list" },
  map: { [ITEM]: "entry" },
  list: { [ITEM]: "value" },
};

/** Measures what it writes. Entries that no rule touched are copied without that. */
export class NestingWriter extends ValueWriter {
  /** Set by a value that the Collector would refuse. */
  isTooDeep = false;
  /** Whether entries are those of a body, and not attributes. */
  isInBody = false;

  content(row: number): void {
    const start = this.length;
    this.rowValue(tags.BODY, row);
    this.measure(start, "value", MOST_LEVELS);
  }

  protected override entry(tag: number, row: number): void {
    const start = this.length;
    super.entry(tag, row);
    this.measure(start, "entry", this.isInBody ? MOST_LEVELS - BODY_LEVELS : MOST_LEVELS);
  }

  private measure(start: number, message: Message, levels: number): void {
    if (this.length - start <= levels * FEWEST_LEVEL_BYTES) return;
    const end = kernel.call.readField(this.addressOf(start), this.addressOf(this.length));
    this.isTooDeep ||= exceeds(kernel.words[Register.ValueStart]!, end, message, levels);
  }
}

/** For a record that is too deep as it leaves. To fail one that came so would only send that in place of its result. */
export function failIfLogDeepened({ start, end, bodyStart, bodyEnd }: LogParts): void {
  if (exceeds(bodyStart, bodyEnd, "value", MOST_LEVELS)) return;
  kernel.call.readField(start, end);
  failIfDeepened([kernel.words[Register.ValueStart]!, end], tags.ATTRIBUTE);
}

/** The same for the attributes under `tag` in the ranges. */
export function failIfDeepened(ranges: Ranges, tag: number): void {
  let cameTooDeep = false;
  eachField(ranges, (field) => {
    cameTooDeep ||= field.tag === tag && exceeds(field.valueStart, field.end, "entry", MOST_LEVELS);
  });
  if (!cameTooDeep) throw new RuleError("the record is nested deeper than the Collector takes");
}

/** Whether the message in the range and those inside it are more than `levels` deep. */
function exceeds(start: number, end: number, message: Message, levels: number): boolean {
  if (levels === 0) return true;
  for (let position = start; position !== 0 && end - position >= levels * FEWEST_LEVEL_BYTES;) {
    position = kernel.call.readField(position, end);
    const inner = position !== 0 && INSIDE[message][kernel.words[Register.Tag]!];
    if (inner && exceeds(kernel.words[Register.ValueStart]!, position, inner, levels - 1)) return true;
  }
  return false;
}
