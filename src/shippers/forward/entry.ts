import type { Admitted } from "../../formats/admit.js";
import type { Frame } from "../../formats/codec.js";
import { kernel } from "../../kernel/kernel.js";
import { MsgpackType } from "../../kernel/layout.js";
import type { Envelope } from "../../record/envelope.js";
import { RuleError } from "../../runtime/errors.js";
import { Float } from "../../values/value.js";
import { parseEventTime, TIME } from "../../formats/event-time.js";
import type { MsgpackReader } from "../../formats/msgpack/reader.js";
import { notForward } from "./request.js";

export const TOPIC = "__topic__";
/** Fluent Bit reads seconds as a signed 32-bit number, and takes a negative one for a marker. */
export const LATEST_SECOND = 2 ** 31 - 1;
/** It keeps a tag's length in 16 bits. */
const LONGEST_TAG = 0xffff;
/** The seconds of its group markers, unsigned and signed. */
const MARKERS = new Map<number, Entry["marker"]>([
  [0xffffffff, "opening"],
  [-1, "opening"],
  [0xfffffffe, "closing"],
  [-2, "closing"],
]);

/** The entries between two of Fluent Bit's group markers, or outside any. A marker that is absent is empty. */
export class Group {
  openingStart = 0;
  openingEnd = 0;
  closingStart = 0;
  closingEnd = 0;

  constructor(
    readonly tag: string,
    readonly id: number,
  ) {}

  close(start: number, end: number): void {
    this.closingStart = start;
    this.closingEnd = end;
  }

  markerCount(): number {
    return Number(this.openingEnd > 0) + Number(this.closingEnd > 0);
  }

  markerBytes(): number {
    return this.openingEnd - this.openingStart + this.closingEnd - this.closingStart;
  }
}

/** A group under one tag. */
export interface GroupFrame extends Frame {
  readonly group: string;
  readonly markers: Group;
}

/** `[time, record]` or `[[time, metadata], record]`; in Message mode, the two without the array. */
export class Entry implements Admitted, Envelope {
  timeStart = 0;
  timeEnd = 0;
  /** Undefined where the time is none that Forward has. */
  seconds: number | undefined = undefined;
  /** Set where the entry is no record, but one of Fluent Bit's group markers. */
  marker: "opening" | "closing" | undefined = undefined;
  recordStart = 0;
  end = 0;
  isMap = true;
  /** How many arrays and maps the record has inside it. */
  containers = 0;
  fault: string | undefined = undefined;

  constructor(
    readonly group: Group,
    readonly position: number,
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
    this.timeStart = reader.position;
    let type = reader.next();
    const wrapped = type === MsgpackType.Array ? reader.length : 1;
    if (wrapped === 0) throw notForward("a time", reader.position);
    if (type === MsgpackType.Array) {
      this.timeStart = reader.position;
      type = reader.next();
    }
    const seconds = readSeconds(reader, type);
    this.timeEnd = reader.position;
    reader.skip(wrapped - 1);
    if (seconds !== undefined && seconds >= 0 && seconds < 0xfffffffe) {
      this.seconds = seconds;
    } else {
      this.marker = MARKERS.get(seconds ?? NaN);
      this.fault = `the entry's time (${seconds ?? "not a number"}) is not one that Forward carries, and became 0`;
    }
  }
}

/** `reader` has just read the head of a value of `type`, and is taken past that value. */
function readSeconds(reader: MsgpackReader, type: MsgpackType): number | undefined {
  if (type === MsgpackType.Ext) {
    const isEventTime = reader.length === 9 && kernel.bytes[reader.payloadStart] === 0;
    return isEventTime ? kernel.view.getUint32(reader.payloadStart + 1) : undefined;
  }
  reader.at(reader.start);
  if (type !== MsgpackType.Uint && type !== MsgpackType.Int && type !== MsgpackType.Float) return void reader.skip();
  const time = reader.value();
  return Math.floor(time instanceof Float ? time.value : Number(time));
}
