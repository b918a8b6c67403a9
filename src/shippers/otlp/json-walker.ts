import { Ascii } from "../../values/ascii.js";
import { type Key, keyOf } from "../../record/key.js";
import { countValues } from "../../runtime/limits.js";
import type { Input } from "../../formats/bytes/input.js";
import { INVALID, JsonScanner } from "../../formats/json/scanner.js";
import type { Spans } from "./model.js";
import { LoglatheError } from "../../runtime/errors.js";

/** The members of an `AnyValue`. */
export const KINDS = new Set([
  "stringValue",
  "boolValue",
  "intValue",
  "doubleValue",
  "bytesValue",
  "arrayValue",
  "kvlistValue",
]);

const LETTER_N = 0x6e;
const INTEGER = /^-?\d{1,20}$/;
/** Protobuf's JSON lets an integer be written as `1.0` or `1e9` too. */
const ROUND_NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/**
 * The names that the codec reads, by their spellings. The Collector takes those of the .proto files too, so a record
 * under one must not slip past the rules.
 */
const KNOWN_NAMES = new Map(
  [
    ...["resourceLogs", "resource", "scopeLogs", "logRecords", "timeUnixNano", "observedTimeUnixNano", "body"],
    ...["attributes", "key", "value", "values", ...KINDS],
  ].flatMap((name) => [name, name.replace(/[A-Z]/g, "_$&").toLowerCase()].map((spelling) => [spelling, name] as const)),
);

/**
 * Walks JSON of a known shape in one pass. Each method takes the position at which a part starts and gives the position
 * after it, as does each `visit`. All throw the code `malformed`.
 */
export class JsonWalker {
  private readonly scanner: JsonScanner;
  private values = 0;

  constructor(readonly input: Input) {
    this.scanner = new JsonScanner(input);
    this.scanner.end = input.bytes.length;
  }

  /** Visits the one value that the input holds. */
  document(visit: (start: number) => number): void {
    const after = this.scanner.skipSpace(visit(this.scanner.skipSpace(0)));
    if (after !== this.scanner.end) this.refuse("the end", after);
  }

  /** Visits the members of an object, an unknown one under the name "". A known one that is null counts as absent. */
  members(position: number, visit: (name: string, valueStart: number, start: number) => number): number {
    const { scanner } = this;
    return this.sequence(position, Ascii.OpenBrace, Ascii.CloseBrace, (start) => {
      const nameEnd = this.isString(start) ? this.checked(scanner.skipString(start)) : this.refuse("a name", start);
      const valueStart = this.checked(scanner.skipColon(nameEnd));
      const name = KNOWN_NAMES.get(this.key(start, nameEnd).name);
      if (name !== undefined && scanner.at(valueStart) === LETTER_N) return this.skip(valueStart);
      return visit(name ?? "", valueStart, start);
    });
  }

  items(position: number, visit: (start: number) => number): number {
    return this.sequence(position, Ascii.OpenBracket, Ascii.CloseBracket, visit);
  }

  skip(position: number): number {
    return this.checked(this.scanner.skipValue(position, 0));
  }

  /** Skips the value of the member at `start`, and adds the member to `spans`. */
  keep(spans: Spans, start: number, valueStart: number): number {
    const end = this.skip(valueStart);
    if (spans.at(-1) === start - 1) spans[spans.length - 1] = end;
    else spans.push(start, end);
    return end;
  }

  /** Where the value of the member at `start` begins. */
  skipName(start: number): number {
    return this.scanner.skipColon(this.scanner.skipString(start));
  }

  isString(position: number): boolean {
    return this.scanner.at(position) === Ascii.Quote;
  }

  key(start: number, end: number): Key {
    const spelled = this.input.key(start + 1, end - 1);
    return spelled.hasBackslash ? keyOf(this.text(start, end)) : spelled;
  }

  /** A string's content, or any other value as it is written. */
  text(start: number, end: number): string {
    const literal = this.input.text(start, end);
    if (!this.isString(start)) return literal;
    return literal.includes("\\") ? (JSON.parse(literal) as string) : literal.slice(1, -1);
  }

  /** A 64-bit integer, written as a number or a string. */
  integer(start: number): bigint {
    const text = this.text(start, this.skip(start));
    if (INTEGER.test(text)) return BigInt(text);
    return ROUND_NUMBER.test(text) && Number.isInteger(Number(text))
      ? BigInt(Number(text))
      : this.refuse("an integer", start);
  }

  refuse(expected: string, position: number): never {
    throw new LoglatheError("malformed", `the request is not OTLP/JSON: expected ${expected} at byte ${position}`);
  }

  private sequence(position: number, opening: number, closing: number, visit: (start: number) => number): number {
    const { scanner } = this;
    if (scanner.at(position) === LETTER_N) return this.skip(position);
    if (scanner.at(position) !== opening) this.refuse(opening === Ascii.OpenBrace ? "an object" : "an array", position);
    let next = scanner.skipSpace(position + 1);
    if (scanner.at(next) === closing) return next + 1;
    for (;;) {
      countValues(++this.values);
      next = scanner.skipSpace(visit(next));
      if (scanner.at(next) === closing) return next + 1;
      if (scanner.at(next) !== Ascii.Comma) this.refuse("a comma", next);
      next = scanner.skipSpace(next + 1);
    }
  }

  private checked(position: number): number {
    return position === INVALID ? this.refuse("JSON", this.scanner.faultAt) : position;
  }
}
