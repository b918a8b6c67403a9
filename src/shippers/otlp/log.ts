import type { Admitted } from "../../formats/admit.js";
import { acceptTime, type EventTime, isTimeName, readTime, TIME_NAMES } from "../../formats/event-time.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import type { Envelope, QuickScan, WrittenTexts } from "../../record/envelope.js";
import { CONTENT } from "../../record/key.js";
import { ATTRIBUTE_PREFIX, SCOPE_PREFIX, TAG_PREFIX } from "../../record/protocol-names.js";
import type { Section } from "../../record/section.js";
import { LATEST_SECOND, MEMBERS, RESOURCE_SCHEMA, SCOPE_MEMBERS, SCOPE_SCHEMA, SECOND } from "./members.js";
import type { LogParts, Ranges, Reader, Scope } from "./model.js";

const NAMES = [...TIME_NAMES, ...MEMBERS.keys()];
const SHARED = [...SCOPE_MEMBERS, RESOURCE_SCHEMA, SCOPE_SCHEMA];
const READABLE = new Map([...MEMBERS.values(), ...SHARED].map((member) => [member.name, member]));
const FREE_TEXTS = [...READABLE.values()].filter(({ form }) => form === "text").map(({ name }) => name);
const PREFIXES = [TAG_PREFIX, SCOPE_PREFIX, ATTRIBUTE_PREFIX];

/** An OTLP `LogRecord`. */
export class Log implements LogParts, Admitted, Envelope {
  end = 0;
  fault: string | undefined = undefined;
  readonly rest: Ranges = [];
  body: LogParts["body"] = "none";
  unknownInBody: LogParts["unknownInBody"] = undefined;
  bodyStart = 0;
  bodyEnd = 0;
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

  get names(): readonly string[] {
    return NAMES;
  }

  get freeTexts(): readonly string[] {
    return FREE_TEXTS;
  }

  get shared(): object {
    return this.scope;
  }

  someOwnRange(scan: QuickScan): boolean {
    const { rest } = this;
    for (let index = 0; index < rest.length; index += 2) {
      if (scan(rest[index]!, rest[index + 1]!, this.reader.source)) return true;
    }
    return false;
  }

  owns(name: string): boolean {
    return isTimeName(name) || MEMBERS.has(name) || PREFIXES.some((prefix) => name.startsWith(prefix));
  }

  read(name: string, written?: WrittenTexts): string | undefined {
    const member = READABLE.get(name);
    if (!member) return readTime(this, name, written);
    const { reader } = this;
    const carried = SHARED.includes(member) ? this.scope.member(reader, member) : reader.member(this.rest, member);
    return carried ? member.show(carried) : undefined;
  }

  accept(name: string, text: string): string {
    return READABLE.get(name)?.accept(text) ?? acceptTime(name, text, LATEST_SECOND);
  }

  sections(): readonly Section[] {
    return this.scope.sections(this.reader);
  }

  /** Beside a body that is no map every field is, but `content`, unless that came as an attribute. */
  isAttribute(row: number): boolean {
    const kind = kernel.words[row + Row.Kind]!;
    if (this.body === "map") return (kind & Kind.Attribute) !== 0;
    return kernel.words[row + Row.Name] !== CONTENT.id || (kind & (Kind.Attribute | Kind.Renamed)) === Kind.Attribute;
  }

  time(): EventTime | undefined {
    // The data model says to use the time of observation where the event's own is unknown.
    const time = this.nanoseconds(this.timeStart) || this.nanoseconds(this.observedTimeStart);
    return time ? { seconds: Number(time / SECOND), nanoseconds: Number(time % SECOND) } : undefined;
  }

  private nanoseconds(start: number): bigint {
    return start === 0 ? 0n : this.reader.nanoseconds(start);
  }
}
