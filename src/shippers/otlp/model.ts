import { type Field, NOWHERE } from "../../record/field.js";
import { FieldList } from "../../record/field-list.js";
import { keyOf } from "../../record/key.js";
import type { Output } from "../../formats/bytes/output.js";
import { type EventTime, parseEventTime, TIME } from "../../formats/event-time.js";
import type { Arrival } from "../../formats/receive.js";

export const TAG_PREFIX = "__tag__:";
/** The last whole second whose nanoseconds fit in 64 bits. */
export const LATEST_SECOND = 18_446_744_072;

/** Ranges of the request, each a start and an end, that no rule can reach. They are copied. */
export type Spans = number[];

/** A `ResourceLogs`. */
export class Resource {
  readonly rest: Spans = [];
  /** Whether it has a `Resource` message, and what that holds beside the attributes. */
  isDescribed = false;
  readonly descriptionRest: Spans = [];
  readonly attributes: Field[] = [];
  private index: FieldList | undefined = undefined;

  constructor(readonly id: number) {}

  attribute(name: string): Field | undefined {
    return this.attributes[(this.index ??= FieldList.of(this.attributes)).find(keyOf(name))];
  }
}

/** A `ScopeLogs`. */
export interface Scope {
  readonly resource: Resource;
  readonly rest: Spans;
}

/** An OTLP `LogRecord`. */
export class Log implements Arrival {
  end = NOWHERE;
  fault: string | undefined = undefined;
  readonly rest: Spans = [];
  /** The attributes, then the body's fields: of two with one name, rules see the body's. */
  readonly fields: Field[] = [];
  hasAttributes = true;
  body: "none" | "content" | "map" = "none";
  /** False where a map body is known to hold its members and nothing else. */
  mayHaveBodyRest = true;
  /** The range of the `AnyValue` that is the body. */
  bodyStart = NOWHERE;
  bodyEnd = NOWHERE;
  /** The range of `time_unix_nano`, with its tag or name. */
  timeStart = NOWHERE;
  timeEnd = NOWHERE;
  observedTimeStart = NOWHERE;

  constructor(
    readonly scope: Scope,
    readonly start: number,
    private readonly reader: Reader,
  ) {}

  owns(name: string): boolean {
    return name === TIME || name.startsWith(TAG_PREFIX);
  }

  names(): string[] {
    const tags = this.scope.resource.attributes.map(({ key }) => TAG_PREFIX + key.name);
    return this.read(TIME) === undefined ? tags : [TIME, ...tags];
  }

  read(name: string): string | undefined {
    if (name !== TIME) return this.scope.resource.attribute(name.slice(TAG_PREFIX.length))?.text() ?? undefined;
    // The data model says to use the time of observation where the event's own is unknown.
    const nanoseconds = this.nanoseconds(this.timeStart) || this.nanoseconds(this.observedTimeStart);
    return nanoseconds ? String(nanoseconds / 1_000_000_000n) : undefined;
  }

  validate(name: string, text: string): void {
    if (name === TIME) parseEventTime(text, LATEST_SECOND);
  }

  private nanoseconds(start: number): bigint {
    return start === NOWHERE ? 0n : this.reader.nanoseconds(start);
  }
}

/** A request as read, from protobuf or from JSON. */
export interface Reader {
  readonly rest: Spans;
  readonly logs: readonly Log[];
  /** The value of the time that starts there. */
  nanoseconds(start: number): bigint;
  writer(): Writer;
}

/** A changed record's fields, each in its part. */
export interface Draft {
  readonly attributes: readonly Field[];
  /** The members of a map body. */
  readonly members: readonly Field[];
  /** Any other body. */
  readonly content: Field | undefined;
  /** Null for none, and undefined for the one that it came with. */
  readonly time: EventTime | null | undefined;
}

/** The messages that hold records, from the outside in. */
export type Level = "request" | "resource" | "scope";

/** Writes the encoding that a `Reader` read. A head is all of a level's message but its records. */
export interface Writer {
  /** Takes the heads and the records, from which the messages are then put together. */
  readonly output: Output;
  copy(spans: Spans): void;
  resourceHead(resource: Resource, attributes: readonly Field[]): void;
  /** Without a draft, as it came. */
  log(log: Log, draft?: Draft): void;
  message(capacity: number): Message;
}

export interface Message extends Output {
  begin(level: Level, head: Uint8Array): number;
  /** `begun` is what `begin` gave. */
  end(level: Level, begun: number): void;
}

export function toNanoseconds({ seconds, nanoseconds }: EventTime): bigint {
  return BigInt(seconds) * 1_000_000_000n + BigInt(nanoseconds);
}
