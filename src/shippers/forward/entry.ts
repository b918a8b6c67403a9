import { NOWHERE } from "../../record/field.js";
import { RuleError } from "../../runtime/errors.js";
import { Float } from "../../values/value.js";
import type { Frame } from "../../formats/cutter.js";
import { parseEventTime, TIME } from "../../formats/event-time.js";
import type { Arrival } from "../../formats/receive.js";
import type { MsgpackReader } from "../../formats/msgpack/reader.js";
import { notForward } from "./request.js";

export const TOPIC = "__topic__";
/** Fluent Bit reads seconds as a signed 32-bit number, and takes a negative one for a marker. */
export const LATEST_SECOND = 2 ** 31 - 1;
/** It keeps a tag's length in 16 bits. */
const LONGEST_TAG = 0xffff;

/** The entries between two of Fluent Bit's group markers, or outside any. A marker that is absent is empty. */
export class Group {
  openingStart = 0;
  openingEnd = 0;
  closingStart = 0;
  closingEnd = 0;

  constructor(readonly tag: string) {}

  markerCount(): number {
    return Number(this.openingEnd > 0) + Number(this.closingEnd > 0);
  }

  markerBytes(): number {
    return this.openingEnd - this.openingStart + this.closingEnd - this.closingStart;
  }
}

/** A group under one tag. */
export interface GroupFrame extends Frame {
  readonly tag: string;
  readonly group: Group;
}

/** `[time, record]` or `[[time, metadata], record]`; in Message mode, the two without the array. */
export class Entry implements Arrival {
  timeStart = NOWHERE;
  timeEnd = NOWHERE;
  /** Undefined where the time is none that Forward has. */
  seconds: number | undefined = undefined;
  recordStart = NOWHERE;
  end = NOWHERE;
  isMap = true;
  /** How many arrays and maps the record has inside it. */
  containers = 0;
  fault: string | undefined = undefined;

  constructor(
    readonly group: Group,
    readonly start: number,
  ) {}

  owns(name: string): boolean {
    return name === TIME || name === TOPIC;
  }

  names(): string[] {
    return this.seconds === undefined ? [TOPIC] : [TIME, TOPIC];
  }

  read(name: string): string | undefined {
    return name === TOPIC ? this.group.tag : this.seconds?.toString();
  }

  validate(name: string, text: string): void {
    if (name === TIME) parseEventTime(text, LATEST_SECOND);
    else if (text === "" || Buffer.byteLength(text) > LONGEST_TAG) {
      throw new RuleError(`${TOPIC} is the Forward tag, which must have from 1 to ${LONGEST_TAG} bytes`);
    }
  }

  /** Takes `reader` past the time, and past the metadata where there is any. */
  readTime(reader: MsgpackReader): void {
    const isWrapped = reader.peek() === "array";
    if (isWrapped) reader.next();
    const wrapped = isWrapped ? reader.length : 1;
    if (wrapped === 0) throw notForward("a time", reader.position);
    this.timeStart = reader.position;
    this.seconds = readSeconds(reader);
    this.timeEnd = reader.position;
    reader.skip(wrapped - 1);
  }
}

function readSeconds(reader: MsgpackReader): number | undefined {
  const start = reader.position;
  const type = reader.next();
  const { bytes, view } = reader.input;
  if (type === "ext") {
    return reader.length === 9 && bytes[reader.payloadStart] === 0
      ? view.getUint32(reader.payloadStart + 1)
      : undefined;
  }
  reader.at(start);
  if (type !== "uint" && type !== "int" && type !== "float") return void reader.skip();
  const time = reader.value();
  return Math.floor(time instanceof Float ? time.value : Number(time));
}
