import { LoglatheError } from "../runtime/errors.js";
import { kernel } from "./kernel.js";
import { Fault, Kind, Register } from "./layout.js";
import { readText } from "./text.js";

export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;

/** What stands before a field's value: its number and how it is encoded. */
export function tagOf(fieldNumber: number, wireType: number): number {
  return (fieldNumber << 3) | wireType;
}

const FAULTS = new Map([
  [Fault.UnknownType, "an unknown wire type"],
  [Fault.CutShort, "a field that runs past the end of its message"],
  [Fault.FieldZero, "a field numbered 0"],
  [Fault.EndlessNumber, "a number that does not end"],
]);

/**
 * Steps through the fields of one protobuf message without decoding them: `while (reader.next()) switch (reader.tag)`.
 * After `next`, the field lies from `start` to `end`, and its value, less any length, from `valueStart`.
 */
export class ProtoReader {
  tag = 0;
  start = 0;
  valueStart = 0;

  constructor(
    public end: number,
    readonly limit: number,
  ) {}

  /** A reader of the message that the current field holds. */
  inner(): ProtoReader {
    return new ProtoReader(this.valueStart, this.end);
  }

  /** Throws where the message is malformed. */
  next(): boolean {
    if (this.end >= this.limit) return false;
    if (this.tryNext()) return true;
    throw protobufFault();
  }

  /** False for a malformed field, and for either end of a group. `Register.Fault` then says which. */
  tryNext(): boolean {
    const end = kernel.call.readField((this.start = this.end), this.limit);
    this.tag = kernel.words[Register.Tag]!;
    this.valueStart = kernel.words[Register.ValueStart]!;
    if (end !== 0) this.end = end;
    return end !== 0;
  }

  /** Goes to the last field under `tag`, the one that counts, and erases the others. False where there is none. */
  seek(tag: number): boolean {
    let found = this.limit;
    while (this.next()) {
      if (this.tag !== tag) continue;
      if (found !== this.limit) eraseFieldAt(found, this.limit);
      if (this.end === this.limit) return true;
      found = this.start;
    }
    this.end = found;
    return this.next();
  }

  /** The ranges of the fields that it has still to read, but of those under `tags`. */
  rangesBut(...tags: number[]): number[] {
    const ranges: number[] = [];
    while (this.next()) if (!tags.includes(this.tag)) ranges.push(this.start, this.end);
    return ranges;
  }

  /** Appends a row to the tape for this entry of a map and for those that follow it directly, and goes past them. */
  takeEntries(kind: Kind = Kind.Text): void {
    this.end = kernel.call.readEntries(this.start, this.limit, this.tag, kind);
    if (this.end === 0) throw protobufFault();
  }

  /** The current varint as an `int64`: a number while that is exact. */
  int64(): number | bigint {
    if (this.end === this.valueStart + 1) return kernel.bytes[this.valueStart]!;
    kernel.call.skipVarint(this.valueStart, this.end);
    const value = kernel.call.lastVarint();
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }

  double(): number {
    return kernel.view.getFloat64(this.valueStart, true);
  }

  text(): string {
    return readText(this.valueStart, this.end, Kind.AnyText);
  }
}

/** Erases the field at `start`, which a later one shadows. It has been read, and ends at or before `limit`. */
export function eraseFieldAt(start: number, limit: number): void {
  kernel.call.eraseField(start, kernel.call.readField(start, limit));
}

/** Visits the fields in ranges of them, each a start and an end. */
export function eachField(ranges: readonly number[], visit: (reader: ProtoReader) => void): void {
  for (let index = 0; index < ranges.length; index += 2) {
    for (const reader = new ProtoReader(ranges[index]!, ranges[index + 1]!); reader.next();) visit(reader);
  }
}

/** Why the kernel could not read on in a request. */
export function protobufFault(): LoglatheError {
  const what = FAULTS.get(kernel.words[Register.Fault]!);
  return new LoglatheError("malformed", `the request is not valid protobuf: ${what} at byte ${faultOffset()}`);
}

/** How far into the request the last fault lies. */
export function faultOffset(): number {
  return kernel.words[Register.FaultAt]! - kernel.words[Register.InputStart]!;
}
