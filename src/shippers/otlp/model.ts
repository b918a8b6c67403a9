import type { Admitted } from "../../formats/admit.js";
import { type EventTime, parseEventTime, TIME } from "../../formats/event-time.js";
import type { Output } from "../../formats/output.js";
import type { Envelope } from "../../record/envelope.js";
import { type FieldList, keyOfRow, NO_ROW } from "../../record/field-list.js";
import { keyOf } from "../../record/key.js";
import { textOf } from "../../record/row-values.js";

export const TAG_PREFIX = "__tag__:";
/** The last whole second whose nanoseconds fit in 64 bits. */
export const LATEST_SECOND = 18_446_744_072;

/** Ranges of the request, each a start and an end, that no rule can reach. They are copied. */
export type Ranges = number[];

/** A `ResourceLogs`. */
export class Resource {
  readonly rest: Ranges = [];
  /** Whether it has a `Resource` message, and what that holds: its attributes, and all else. */
  isDescribed = false;
  readonly attributes: Ranges = [];
  readonly descriptionRest: Ranges = [];
  /** Of its `ScopeLogs`. */
  readonly scopes: Ranges = [];
  /** The attributes that rules have read. */
  readonly known = new Map<string, string | undefined>();

  constructor(
    /** Its place among the request's. */
    readonly index: number,
  ) {}
}

/** A `ScopeLogs`. */
export class Scope {
  readonly rest: Ranges = [];
  /** Each holds records one after another. */
  readonly records: Ranges = [];

  constructor(
    readonly resource: Resource,
    /** Its place among the resource's. */
    readonly index: number,
  ) {}
}

/** An OTLP `LogRecord`. An address of 0 stands for a part that it does not have. */
export class Log implements Admitted, Envelope {
  end = 0;
  fault: string | undefined = undefined;
  readonly rest: Ranges = [];
  body: "none" | "content" | "map" = "none";
  /** What a map body holds beside its entries: in the `AnyValue`, and in the `KeyValueList`. Hardly any has one. */
  bodyRests: readonly [Ranges, Ranges] | undefined = undefined;
  /** The range of the `AnyValue` that is the body. */
  bodyStart = 0;
  bodyEnd = 0;
  /** The range of `time_unix_nano`, with its tag or name. */
  timeStart = 0;
  timeEnd = 0;
  observedTimeStart = 0;

  constructor(
    private readonly reader: Reader,
    readonly scope: Scope,
    /** Which of the scope's ranges of records it is in. */
    readonly stretch: number,
    readonly position: number,
    readonly start: number,
  ) {}

  owns(name: string): boolean {
    return name === TIME || name.startsWith(TAG_PREFIX);
  }

  names(): string[] {
    const tags = this.reader.attributesOf(this.scope.resource).rows();
    return [...(this.read(TIME) === undefined ? [] : [TIME]), ...tags.map((row) => TAG_PREFIX + keyOfRow(row).name)];
  }

  read(name: string): string | undefined {
    if (name !== TIME) return this.tag(name);
    // The data model says to use the time of observation where the event's own is unknown.
    const nanoseconds = this.nanoseconds(this.timeStart) || this.nanoseconds(this.observedTimeStart);
    return nanoseconds ? String(nanoseconds / 1_000_000_000n) : undefined;
  }

  validate(name: string, text: string): void {
    if (name === TIME) parseEventTime(text, LATEST_SECOND);
  }

  private tag(name: string): string | undefined {
    const { resource } = this.scope;
    if (!resource.known.has(name)) {
      const attributes = this.reader.attributesOf(resource);
      const row = attributes.find(keyOf(name.slice(TAG_PREFIX.length)).id);
      resource.known.set(name, row === NO_ROW ? undefined : (textOf(attributes.workspace, row) ?? undefined));
    }
    return resource.known.get(name);
  }

  private nanoseconds(start: number): bigint {
    return start === 0 ? 0n : this.reader.nanoseconds(start);
  }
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
  readLog(log: Log, limit: number): FieldList;
  attributesOf(resource: Resource): FieldList;
  /** The value of the time that starts there. */
  nanoseconds(start: number): bigint;
  readonly writer: Writer;
}

/** What a changed record holds. With a map body, `fields` are its members and, by their kind, the attributes. */
export interface Draft {
  readonly fields: FieldList;
  /** The row of any other body, which is no longer among `fields`. */
  readonly content: number;
  /** Null for none, and undefined for the one that it came with. */
  readonly time: EventTime | null | undefined;
}

/** The messages that hold records, from the outside in. */
export type Level = "request" | "resource" | "scope";

/** Writes the encoding that a `Reader` read. A head is all of a level's message but its records. */
export interface Writer {
  readonly output: Output;
  copy(ranges: Ranges): void;
  resourceHead(resource: Resource, attributes: FieldList): void;
  /** Without a draft, as it came. */
  log(log: Log, draft?: Draft): void;
  begin(level: Level, head: Uint8Array): number;
  /** `begun` is what `begin` gave. */
  end(level: Level, begun: number): void;
}

/** Adds a range, or lengthens the last one where at most `gap` bytes lie between them. */
export function addRange(ranges: Ranges, start: number, end: number, gap = 0): void {
  if (ranges.length > 0 && ranges[ranges.length - 1] === start - gap) ranges[ranges.length - 1] = end;
  else ranges.push(start, end);
}

export function toNanoseconds({ seconds, nanoseconds }: EventTime): bigint {
  return BigInt(seconds) * 1_000_000_000n + BigInt(nanoseconds);
}
