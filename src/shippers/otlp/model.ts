import type { EventTime } from "../../formats/event-time.js";
import type { Output } from "../../formats/output.js";
import type { WrittenTexts } from "../../record/envelope.js";
import type { FieldList } from "../../record/field-list.js";
import { SCOPE_PREFIX, TAG_PREFIX } from "../../record/protocol-names.js";
import { Section } from "../../record/section.js";
import type { Source, UnknownFields } from "../../record/workspace.js";
import { type Carried, type Member, RESOURCE_SCHEMA, SCOPE_SCHEMA, SECOND } from "./members.js";

/** Ranges of the request, each a start and an end. They are copied, unless a rule asks for something in them. */
export type Ranges = number[];

/** All of a `ResourceLogs` or a `ScopeLogs` but the list that it holds. */
export class Head {
  readonly rest: Ranges = [];
  /** Whether it has a `Resource` or an `InstrumentationScope`, and what that holds: its attributes, and all else. */
  isDescribed = false;
  readonly attributes: Ranges = [];
  readonly descriptionRest: Ranges = [];
  private knownSection: Section | undefined = undefined;

  section(reader: Reader, prefix: string): Section {
    const read = () => reader.attributesOf(this);
    return (this.knownSection ??= new Section({ prefix, isShared: true, read }));
  }
}

/** A `ResourceLogs`. */
export class Resource extends Head {
  /** Of its `ScopeLogs`. */
  readonly scopes: Ranges = [];

  constructor(
    /** Its place among the request's. */
    readonly index: number,
  ) {
    super();
  }
}

/** A `ScopeLogs`. Its head is taken apart only for a rule that needs it. */
export class Scope {
  readonly rest: Ranges = [];
  /** Each holds records one after another. */
  readonly records: Ranges = [];
  private knownHead: Head | undefined = undefined;
  private knownSections: readonly Section[] | undefined = undefined;
  private knownMembers: Map<Member, Carried> | undefined = undefined;

  constructor(
    readonly resource: Resource,
    /** Its place among the resource's. */
    readonly index: number,
  ) {}

  get start(): number {
    return this.resource.scopes[this.index]!;
  }

  head(reader: Reader): Head {
    return (this.knownHead ??= reader.headOf(this));
  }

  member(reader: Reader, member: Member): Carried {
    const known = (this.knownMembers ??= new Map<Member, Carried>());
    if (!known.has(member)) known.set(member, reader.member(this.rangesOf(reader, member), member));
    return known.get(member)!;
  }

  private rangesOf(reader: Reader, member: Member): Ranges {
    if (member === RESOURCE_SCHEMA) return this.resource.rest;
    return member === SCOPE_SCHEMA ? this.head(reader).rest : this.head(reader).descriptionRest;
  }

  /** The attributes of its resource, and its own. */
  sections(reader: Reader): readonly Section[] {
    return (this.knownSections ??= [
      this.resource.section(reader, TAG_PREFIX),
      this.head(reader).section(reader, SCOPE_PREFIX),
    ]);
  }
}

/** Where the parts of a `LogRecord` lie. An address of 0 stands for one that it does not have. */
export interface LogParts {
  readonly start: number;
  end: number;
  fault: string | undefined;
  readonly rest: Ranges;
  body: "none" | "content" | "map";
  /** Of a map body. */
  unknownInBody: UnknownFields | undefined;
  /** The range of the `AnyValue` that is the body. */
  bodyStart: number;
  bodyEnd: number;
  /** The range of `time_unix_nano`, with its tag or name. */
  timeStart: number;
  timeEnd: number;
  observedTimeStart: number;
}

/** Reads a request in protobuf or in JSON, a level at a time. */
export interface Reader {
  /** Of the request's `ResourceLogs`, and of all else that it holds. */
  readonly resources: Ranges;
  readonly rest: Ranges;
  readResource(resource: Resource, start: number, end: number): void;
  readScope(scope: Scope, start: number, end: number): void;
  /** Where the next record starts in a range of them, at or after `position`; `end` where there is none. */
  nextLog(position: number, end: number): number;
  /** The attributes, then the body's fields: of two with one name, rules see the body's. */
  readLog(log: LogParts, limit: number): FieldList;
  headOf(scope: Scope): Head;
  attributesOf(head: Head): FieldList;
  /** Finds a member among those in the ranges. */
  member(ranges: Ranges, member: Member): Carried;
  /** The value of the time that starts there. */
  nanoseconds(start: number): bigint;
  readonly writer: Writer;
  /** In protobuf, by which the members of a record can be scanned as if they were the kinds of a value. */
  readonly source?: Source;
}

/** What a changed record holds. With a map body, `fields` are its members and, by their kind, the attributes. */
export interface Draft {
  readonly fields: FieldList;
  /** The row of any other body, which is no longer among `fields`. */
  readonly content: number;
  /** Null for none, and undefined for the one that it came with. */
  readonly time: EventTime | null | undefined;
  readonly members: ChangedMembers | undefined;
}

export type ChangedMembers = ReadonlyMap<Member, Carried>;

/** The messages that hold records, from the outside in. */
export type Level = "request" | "resource" | "scope";

/** Writes the encoding that a `Reader` read. A head is all of a level's message but its records. */
export interface Writer {
  readonly output: Output;
  copy(ranges: readonly number[]): void;
  /** `members` are those of the description, and `outer` those beside it. */
  head(
    level: "resource" | "scope",
    head: Head,
    attributes: FieldList,
    members?: ChangedMembers,
    outer?: ChangedMembers,
  ): void;
  /** Without a draft, as it came. */
  log(log: LogParts, draft?: Draft): void;
  begin(level: Level, head: Uint8Array): number;
  /** `begun` is what `begin` gave. */
  end(level: Level, begun: number): void;
}

/** What to carry for those of `members` that rules wrote. They came in `ranges`. */
export function changedMembers(
  reader: Reader,
  ranges: Ranges,
  members: readonly Member[],
  written: WrittenTexts | undefined,
): ChangedMembers | undefined {
  let changed: Map<Member, Carried> | undefined;
  for (const member of members) {
    const text = written?.get(member.name);
    if (text !== undefined) (changed ??= new Map()).set(member, member.carry(text, reader.member(ranges, member)));
  }
  return changed;
}

/** Adds a range, or lengthens the last one where at most `gap` bytes lie between them. */
export function addRange(ranges: Ranges, start: number, end: number, gap = 0): void {
  if (ranges.length > 0 && ranges[ranges.length - 1] === start - gap) ranges[ranges.length - 1] = end;
  else ranges.push(start, end);
}

export function toNanoseconds({ seconds, nanoseconds }: EventTime): bigint {
  return BigInt(seconds) * SECOND + BigInt(nanoseconds);
}
