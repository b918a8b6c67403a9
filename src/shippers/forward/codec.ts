import type { Field } from "../../record/field.js";
import type { LogRecord } from "../../record/record.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { type Batch, type Codec, type Encoded } from "../../formats/codec.js";
import { Cutter, regroup, type Run, sizeOf } from "../../formats/cutter.js";
import { receive } from "../../formats/receive.js";
import { Entry, Group, type GroupFrame, TOPIC } from "./entry.js";
import { EntryWriter } from "./entry-writer.js";
import { MsgpackReader } from "../../formats/msgpack/reader.js";
import { MsgpackWriter } from "../../formats/msgpack/writer.js";
import { isHeartbeat, knownOptions, rebuild, ROOM_FOR_OPTIONS, without } from "./options.js";
import { ForwardRequest, notForward } from "./request.js";
import { MsgpackSource } from "../../formats/msgpack/source.js";
import { LoglatheError } from "../../runtime/errors.js";

/** The seconds of Fluent Bit's group markers, unsigned and signed. */
const OPENING_SECONDS = [0xffffffff, -1];
const CLOSING_SECONDS = [0xfffffffe, -2];
/** The most that a message spends on its headers and its `size`. */
const HEADER_BYTES = 32;

/** One whole value of the Forward stream, not compressed. Messages leave in its mode, without its `chunk`. */
export const forward: Codec = {
  decode(value) {
    if (isHeartbeat(value)) return withoutRecords(() => []);
    const request = new ForwardRequest(value);
    if (request.mode === "packed") {
      const end = request.findPayloadEnd();
      const options = request.options(end);
      const { compressed, fluent_signal } = knownOptions(request, options);
      if (compressed !== undefined) throw new LoglatheError("malformed", "the request's entries are still compressed");
      if (fluent_signal !== 0 && end > request.entriesStart) {
        return withoutRecords(() => [rebuild(request, end, without(options, "chunk", "compressed"), [])]);
      }
    }
    return new ForwardBatch(request);
  },
};

/** Metrics and traces, which are relayed whole, or a heartbeat. */
function withoutRecords(messages: () => Buffer[]): Batch {
  return { records: [], encode: () => ({ messages: messages(), unfit: new Map() }) };
}

class ForwardBatch implements Batch {
  readonly records: LogRecord[] = [];
  private readonly entries: Entry[] = [];
  private readonly source: MsgpackSource;
  private readonly tag: string;
  private group: Group;
  /** The options that every message repeats, and whether `size` was among them. */
  private readonly options: Field[];
  private readonly hasSize: boolean;

  constructor(private readonly request: ForwardRequest) {
    const { input, mode, entriesStart, count } = request;
    this.source = new MsgpackSource(input);
    this.tag = request.tag();
    this.group = new Group(this.tag);
    const reader = new MsgpackReader(input, entriesStart, mode === "packed" ? request.findPayloadEnd() : undefined);
    if (mode === "message") this.readEntry(reader, entriesStart);
    else if (mode === "forward") for (let left = count; left > 0; left--) this.readEntryArray(reader);
    else while (reader.position < reader.end) this.readEntryArray(reader);
    const options = request.options(reader.position);
    this.options = without(options, "chunk", "compressed", "size");
    this.hasSize = options.some(({ key }) => key.name === "size");
  }

  encode(results: readonly LogRecord[], maxBytes: number): Encoded {
    const writer = new EntryWriter(this.request.input);
    const cutter = new Cutter<GroupFrame>(writer, maxBytes, (record) => writer.entry(record, this.entryOf(record)));
    const common = this.options.reduce((size, { start, end }) => size + end - start, HEADER_BYTES + ROOM_FOR_OPTIONS);
    // A tag cannot be dropped, since every message has one.
    for (const [tag, records] of regroup(results, (record) => record.envelopeChanges?.get(TOPIC) ?? this.tag)) {
      const outside = common + Buffer.byteLength(tag);
      let frame: GroupFrame | undefined;
      for (const record of records) {
        const { group } = this.entryOf(record);
        if (frame?.group !== group) frame = { tag, group, overhead: outside + group.markerBytes() };
        cutter.add(record, frame);
        if (this.request.mode === "message") cutter.cut();
      }
      cutter.cut();
    }
    return cutter.finish((runs) => this.assemble(runs, writer));
  }

  private assemble(runs: readonly Run<GroupFrame>[], entries: EntryWriter): Buffer {
    const { input, mode } = this.request;
    const message = new MsgpackWriter(sizeOf(runs));
    const count = runs.reduce((sum, run) => sum + run.count + run.frame.group.markerCount(), 0);
    const size = runs.reduce((sum, { start, end, frame }) => sum + end - start + frame.group.markerBytes(), 0);
    message.arrayHeader(mode === "message" ? 4 : 3);
    message.string(runs[0]!.frame.tag);
    if (mode === "forward") message.arrayHeader(count);
    if (mode === "packed") message.binaryHeader(size);
    for (const { frame, start, end } of runs) {
      message.copy(input, frame.group.openingStart, frame.group.openingEnd);
      message.append(entries.slice(start, end));
      message.copy(input, frame.group.closingStart, frame.group.closingEnd);
    }
    message.mapHeader(this.options.length + Number(this.hasSize));
    if (this.hasSize) {
      message.string("size");
      message.value(count);
    }
    for (const { start, end } of this.options) message.copy(input, start, end);
    return message.finish();
  }

  private entryOf({ position }: LogRecord): Entry {
    return this.entries[position]!;
  }

  private readEntryArray(reader: MsgpackReader): void {
    const start = reader.position;
    if (reader.next() !== "array" || reader.length !== 2) throw notForward("an entry of a time and a record", start);
    this.readEntry(reader, start);
  }

  private readEntry(reader: MsgpackReader, start: number): void {
    const entry = new Entry(this.group, start);
    entry.readTime(reader);
    const { seconds = NaN } = entry;
    if (!(seconds >= 0 && seconds < 0xfffffffe)) {
      if (OPENING_SECONDS.includes(seconds)) return this.openGroup(start, reader.skip());
      if (CLOSING_SECONDS.includes(seconds)) return this.closeGroup(start, reader.skip());
      entry.fault = `the entry's time (${entry.seconds ?? "not a number"}) is not one that Forward carries, and became 0`;
      entry.seconds = undefined;
    }
    entry.recordStart = reader.position;
    entry.isMap = reader.peek() === "map";
    reader.containers = 0;
    const fields = entry.isMap ? this.source.map(reader) : this.source.content(reader);
    entry.end = reader.position;
    entry.containers = reader.containers;
    if (
      entry.containers >= currentLimits().nesting &&
      reader.at(entry.recordStart).isDeeperThan(currentLimits().nesting)
    ) {
      entry.fault = limitError("nesting", "the record").message;
    }
    reader.at(entry.end);
    this.records.push(receive(fields, this.entries.length, entry));
    this.entries.push(entry);
  }

  private openGroup(start: number, end: number): void {
    this.group = new Group(this.tag);
    this.group.openingStart = start;
    this.group.openingEnd = end;
  }

  private closeGroup(start: number, end: number): void {
    this.group.closingStart = start;
    this.group.closingEnd = end;
    this.group = new Group(this.tag);
  }
}
