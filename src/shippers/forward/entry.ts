import type { Admitted } from "../../formats/admit.js";
import type { Frame } from "../../formats/codec.js";
import { acceptTime, type EventTime, isTimeName, readTime, TIME_NAMES } from "../../formats/event-time.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { msgpackSource } from "../../formats/msgpack/source.js";
import { kernel } from "../../kernel/kernel.js";
import { MsgpackType } from "../../kernel/layout.js";
import type { Envelope, QuickScan, WrittenTexts } from "../../record/envelope.js";
import { META_PREFIX, TOPIC } from "../../record/protocol-names.js";
import type { Section } from "../../record/section.js";
import type { Workspace } from "../../record/workspace.js";
import { RuleError } from "../../runtime/errors.js";
import { Float } from "../../values/value.js";
import { markerSection, metadataSection } from "./metadata.js";
import { notForward } from "./request.js";

const NAMES = [...TIME_NAMES, TOPIC];
const FREE_TEXTS = [TOPIC];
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

/** What a request's entries share. */
export interface Sender {
  readonly workspace: Workspace;
  readonly tag: string;
  /** In Message mode, the range of the option `metadata`'s value, which is empty where there is none. */
  readonly metadata: readonly [start: number, end: number] | undefined;
}

/** The entries between two of Fluent Bit's group markers, or outside any. A marker that is absent is empty. */
export class Group {
  opening: Entry | undefined = undefined;
  closingStart = 0;
  closingEnd = 0;
  private knownSections: readonly Section[] | undefined = undefined;

  constructor(
    readonly sender: Sender,
    readonly id: number,
  ) {}

  /** The metadata of the opening marker, and its body. */
  sections(): readonly Section[] {
    const { opening, sender } = this;
    return (this.knownSections ??= opening
      ? [
          markerSection(sender.workspace, opening.timeEnd, opening.recordStart),
          markerSection(sender.workspace, opening.recordStart, opening.end),
        ]
      : []);
  }

  close(start: number, end: number): void {
    this.closingStart = start;
    this.closingEnd = end;
  }

  markerCount(): number {
    return Number(this.opening !== undefined) + Number(this.closingEnd > 0);
  }
}

/** A group under one tag. */
export interface GroupFrame extends Frame {
  readonly group: string;
  readonly markers: Group;
  /** The opening marker as it leaves, and the bytes of both markers. */
  readonly opening: Buffer | undefined;
  readonly markerBytes: number;
  /** In Message mode, the option `metadata` where rules changed it. */
  readonly metadata: Buffer | undefined;
}

/** `[time, record]` or `[[time, metadata], record]`; in Message mode, the two without the array. */
export class Entry implements Admitted, Envelope {
  /** Where the time starts, or the array that holds it and the metadata. */
  headStart = 0;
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
  private knownSections: readonly Section[] | undefined = undefined;

  constructor(
    readonly group: Group,
    readonly position: number,
    readonly start: number,
  ) {}

  get names(): readonly string[] {
    return NAMES;
  }

  get freeTexts(): readonly string[] {
    return FREE_TEXTS;
  }

  /** Where the request's options hold its metadata, their range. */
  get metadataApart(): Sender["metadata"] {
    return this.headStart === this.timeStart ? this.group.sender.metadata : undefined;
  }

  get shared(): object {
    return this.group;
  }

  someOwnRange(scan: QuickScan): boolean {
    const apart = this.metadataApart;
    if (apart) return scan(apart[0], apart[1], msgpackSource);
    // An empty map takes one byte.
    return this.recordStart - this.timeEnd > 1 && scan(this.timeEnd, this.recordStart, msgpackSource);
  }

  owns(name: string): boolean {
    return isTimeName(name) || name === TOPIC || name.startsWith(META_PREFIX);
  }

  read(name: string, written?: WrittenTexts): string | undefined {
    return name === TOPIC ? this.group.sender.tag : readTime(this, name, written);
  }

  accept(name: string, text: string): string {
    if (name !== TOPIC) return acceptTime(name, text, LATEST_SECOND);
    if (text !== "" && Buffer.byteLength(text) <= LONGEST_TAG) return text;
    throw new RuleError(`${TOPIC} is the Forward tag, which must have from 1 to ${LONGEST_TAG} bytes`);
  }

  /** Its own metadata, and then the sections of its group. */
  sections(): readonly Section[] {
    if (this.knownSections) return this.knownSections;
    const { group } = this;
    const [start, end] = this.metadataApart ?? [this.timeEnd, this.recordStart];
    return (this.knownSections = [metadataSection(group.sender.workspace, start, end), ...group.sections()]);
  }

  time(): EventTime | undefined {
    const { seconds } = this;
    if (seconds === undefined) return undefined;
    const reader = new MsgpackReader(this.timeStart, this.timeEnd);
    if (reader.next() === MsgpackType.Ext) return { seconds, nanoseconds: kernel.view.getUint32(this.timeEnd - 4) };
    const time = reader.at(this.timeStart).value();
    return { seconds, nanoseconds: time instanceof Float ? Math.floor((time.value - seconds) * 1e9) : 0 };
  }

  /** Takes `reader` past the time, and past the metadata where there is any. */
  readTime(reader: MsgpackReader): void {
    this.headStart = this.timeStart = reader.position;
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
