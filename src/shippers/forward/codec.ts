import { admit } from "../../formats/admit.js";
import { type Codec, type Format, NO_FRAME, type Request, type Run } from "../../formats/codec.js";
import { checked, MsgpackReader, NIL } from "../../formats/msgpack/reader.js";
import { msgpackSource } from "../../formats/msgpack/source.js";
import { plainContent } from "../../formats/plain-content.js";
import { clearTape, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, MsgpackType, Register } from "../../kernel/layout.js";
import { FieldList } from "../../record/field-list.js";
import { CONTENT } from "../../record/key.js";
import { TOPIC } from "../../record/protocol-names.js";
import { LogRecord } from "../../record/record.js";
import type { Section } from "../../record/section.js";
import { LoglatheError } from "../../runtime/errors.js";
import { currentLimits, limitError } from "../../runtime/limits.js";
import { Entry, Group, type GroupFrame } from "./entry.js";
import { EntryWriter } from "./entry-writer.js";
import { knownOptions, ROOM_FOR_OPTIONS, without, writeRebuilt } from "./options.js";
import { ForwardRequest, notForward, type Option } from "./request.js";

/** The most that a message spends on its headers and its `size`. */
const HEADER_BYTES = 32;
/** The option that holds the metadata of the one record of Message mode. */
const METADATA = "metadata";

/** One whole value of the Forward stream, not compressed. Messages leave in its mode, without its `chunk`. */
export const forward: Codec = {
  open(request) {
    const { start, end } = request;
    if (end === start + 1 && kernel.bytes[start] === NIL) return { read: () => undefined, write: () => NO_FRAME };
    const parts = new ForwardRequest(start, end);
    const payloadEnd = parts.findPayloadEnd();
    const options = parts.options(payloadEnd);
    const { compressed, fluent_signal } = knownOptions(parts, options);
    if (compressed !== undefined) throw new LoglatheError("malformed", "the request's entries are still compressed");
    const isOtherSignal = parts.mode === "packed" && fluent_signal !== 0 && payloadEnd > parts.entriesStart;
    return isOtherSignal
      ? relayedWhole(request, parts, payloadEnd, options)
      : new Entries(request, parts, payloadEnd, options);
  },
};

/** Metrics and traces are one passenger. */
function relayedWhole(
  { workspace, start, end }: Request,
  parts: ForwardRequest,
  payloadEnd: number,
  options: Option[],
): Format {
  const arrival = { position: 0, start, end, isPassenger: true };
  return {
    read: (previous) => (previous ? undefined : new LogRecord(plainContent(workspace, start, end), arrival, undefined)),
    write() {
      writeRebuilt(parts, payloadEnd, without(options, "chunk", "compressed"));
      return NO_FRAME;
    },
  };
}

class Entries implements Format<Entry, GroupFrame> {
  readonly sharing: "group" | "none";
  private readonly writer: EntryWriter;
  /** The options that every message repeats, and whether `size` was among them. */
  private readonly options: Option[];
  private readonly hasSize: boolean;
  private readonly ungrouped: Group;
  private frame: GroupFrame | undefined = undefined;

  constructor(
    private readonly request: Request,
    private readonly parts: ForwardRequest,
    private readonly payloadEnd: number,
    options: readonly Option[],
  ) {
    request.workspace.source = msgpackSource;
    this.writer = new EntryWriter(request.workspace);
    this.sharing = parts.mode === "message" ? "none" : "group";
    // No rule could reach the option's metadata where the entry has its own beside its time.
    const isShadowed =
      parts.mode === "message" && new MsgpackReader(parts.entriesStart, payloadEnd).peek() === MsgpackType.Array;
    this.options = without(options, "chunk", "compressed", "size", ...(isShadowed ? [METADATA] : []));
    this.hasSize = options.some(({ name }) => name === "size");
    const metadata = parts.mode === "message" ? rangeOfValue(options, METADATA) : undefined;
    this.ungrouped = new Group({ workspace: request.workspace, tag: parts.tag, metadata }, 0);
  }

  read(previous: Entry | undefined): LogRecord | undefined {
    const reader = new MsgpackReader(previous?.end ?? this.parts.entriesStart, this.payloadEnd);
    const position = previous ? previous.position + 1 : 0;
    for (let group = previous?.group ?? this.ungrouped; reader.position < reader.end;) {
      const entry = this.readHead(reader, group, position);
      if (!entry.marker) return this.readRecord(reader, entry);
      entry.recordStart = reader.position;
      entry.end = reader.skip();
      if (entry.marker === "closing") group.close(entry.start, entry.end);
      group = new Group(group.sender, entry.end);
      if (entry.marker === "opening") this.openGroup(group, entry);
    }
    return undefined;
  }

  write(record: LogRecord, entry: Entry): GroupFrame {
    this.writer.entry(record, entry);
    // A tag cannot be dropped, since every message has one.
    const tag = record.envelopeChanges?.texts?.get(TOPIC) ?? this.parts.tag;
    const sections = record.envelopeChanges?.sections;
    const { frame } = this;
    const history = sections && sections.length > 1 ? `${sections[1]!.history} ${sections[2]!.history}`.trimEnd() : "";
    const id = history ? `${entry.group.id} ${history}` : entry.group.id;
    if (frame?.id === id && frame.group === tag && this.sharing === "group") return frame;
    return (this.frame = this.frameOf(entry, tag, id, sections ?? []));
  }

  wrap(runs: readonly Run<GroupFrame>[]): void {
    const { writer } = this;
    const { mode } = this.parts;
    const count = runs.reduce((sum, run) => sum + run.count + run.frame.markers.markerCount(), 0);
    const size = runs.reduce((sum, run) => sum + run.size + run.frame.markerBytes, 0);
    writer.arrayHeader(mode === "message" ? 4 : 3);
    writer.string(runs[0]!.frame.group);
    if (mode === "forward") writer.arrayHeader(count);
    if (mode === "packed") writer.binaryHeader(size);
    for (const run of runs) {
      const { markers, opening } = run.frame;
      if (opening) writer.append(opening);
      writer.repeatRun(run);
      writer.copy(markers.closingStart, markers.closingEnd);
    }
    const { metadata } = runs[0]!.frame;
    const options = metadata ? without(this.options, METADATA) : this.options;
    writer.mapHeader(options.length + Number(this.hasSize) + (metadata ? 1 : 0));
    if (this.hasSize) {
      writer.string("size");
      writer.value(count);
    }
    for (const { start, end } of options) writer.copy(start, end);
    if (metadata) writer.append(metadata);
  }

  private frameOf(entry: Entry, tag: string, id: GroupFrame["id"], [own, ...shared]: readonly Section[]): GroupFrame {
    const { writer } = this;
    const { group: markers } = entry;
    const opening = markers.opening && writer.aside(() => writer.opening(markers.opening!, shared));
    const isApart = own?.isEdited && entry.metadataApart;
    const metadata = isApart ? writer.aside(() => (writer.string(METADATA), writer.metadata(own))) : undefined;
    const markerBytes = (opening?.length ?? 0) + markers.closingEnd - markers.closingStart;
    const common = this.options.reduce((size, { start, end }) => size + end - start, HEADER_BYTES + ROOM_FOR_OPTIONS);
    const overhead = common + Buffer.byteLength(tag) + markerBytes + (metadata?.length ?? 0);
    return { group: tag, id, overhead, markers, opening, markerBytes, metadata };
  }

  /** Takes `reader` up to the entry's record. */
  private readHead(reader: MsgpackReader, group: Group, position: number): Entry {
    const entry = new Entry(group, position, reader.position);
    if (this.parts.mode !== "message" && (reader.next() !== MsgpackType.Array || reader.length !== 2)) {
      throw notForward("an entry of a time and a record", entry.start);
    }
    entry.readTime(reader);
    return entry;
  }

  /** Looks ahead for the closing marker, since some of the group's records may leave before it is reached. */
  private openGroup(group: Group, opening: Entry): void {
    group.opening = opening;
    for (const reader = new MsgpackReader(opening.end, this.payloadEnd); reader.position < reader.end;) {
      const { marker, start: markerStart } = this.readHead(reader, group, 0);
      reader.skip();
      if (marker === "closing") group.close(markerStart, reader.position);
      if (marker) return;
    }
  }

  private readRecord(reader: MsgpackReader, entry: Entry): LogRecord {
    const start = (entry.recordStart = reader.position);
    entry.isMap = reader.next() === MsgpackType.Map;
    if (entry.isMap) {
      reader.takeEntries();
    } else {
      clearTape();
      kernel.words[Register.Nesting] = 0;
      reader.at(checked(kernel.call.pushMsgpackValue(CONTENT.id, Kind.Bare, start, start, reader.end)));
    }
    entry.end = reader.position;
    entry.containers = kernel.words[Register.Nesting]!;
    const { nesting } = currentLimits();
    if (entry.containers >= nesting && reader.at(start).isDeeperThan(nesting)) {
      entry.fault = limitError("nesting", "the record").message;
    }
    return admit(this.request, FieldList.ofTape(this.request.workspace, tapeStart(), Kind.Text, true), entry, entry);
  }
}

/** Empty where there is no such option. */
function rangeOfValue(options: readonly Option[], name: string): [start: number, end: number] {
  const option = options.find((candidate) => candidate.name === name);
  return option ? [new MsgpackReader(option.start, option.end).skip(), option.end] : [0, 0];
}
