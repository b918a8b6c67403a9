// OTLP/JSON as rows that a scan has found. Such a row is a token here, to tell it from the rows of a record.
import { keepTape, nextSibling } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Fault, Id, Kind, Register, Row } from "../../kernel/layout.js";
import { readText } from "../../kernel/text.js";
import { keyWithId } from "../../record/key.js";
import { LoglatheError } from "../../runtime/errors.js";
import { ALL, readString } from "../../values/json/scan.js";
import { addRange, type Ranges } from "./model.js";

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

/** The Collector skips a member that it does not know, but refuses one whose name is empty. */
const ERASED = '"_":0';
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

const EXPECTED = new Map([
  [Fault.NoName, "a name"],
  [Fault.NoComma, "a comma"],
]);

/** The token of the value at `start`, with those of `levels` inside it. They last as long as the record's rows. */
export function scan(start: number, end: number, levels: number): number {
  if (kernel.call.scanJson(start, end, levels, ALL, ALL, 1) !== 0) return keepTape();
  const { words } = kernel;
  return refuse(EXPECTED.get(words[Register.Fault]!) ?? "JSON", words[Register.FaultAt]!);
}

/** Visits the members of an object, an unknown one under the name "". A known one that is null counts as absent. */
export function eachMember(object: number, visit: (name: string, member: number) => void): void {
  if (!opens(object, Ascii.OpenBrace)) return;
  for (let member = object + Row.Size; member < nextSibling(object); member = nextSibling(member)) {
    const name = knownNameOf(member);
    if (name === undefined || !isNull(member)) visit(name ?? "", member);
  }
}

/** Undefined for a member that the codec does not read, and for an item. */
export function knownNameOf(token: number): string | undefined {
  const id = kernel.words[token + Row.Name]!;
  return id === Id.None || id === Id.Unread ? undefined : KNOWN_NAMES.get(keyWithId(id).name);
}

export function eachItem(array: number, visit: (item: number) => void): void {
  if (!opens(array, Ascii.OpenBracket)) return;
  for (let item = array + Row.Size; item < nextSibling(array); item = nextSibling(item)) visit(item);
}

/** False for a null, and throws for any other value that does not start with `bracket`. */
export function opens(token: number, bracket: number): boolean {
  if (isNull(token)) return false;
  if (kernel.bytes[startOf(token)] === bracket) return true;
  return refuse(bracket === Ascii.OpenBrace ? "an object" : "an array", startOf(token));
}

export function isString(token: number): boolean {
  return (kernel.words[token + Row.Kind]! & Kind.Form) !== Kind.Json;
}

/** The range of the value, with a string's quotes. */
export function startOf(token: number): number {
  return kernel.words[token + Row.Start]! - Number(isString(token));
}

export function endOf(token: number): number {
  return kernel.words[token + Row.MemberEnd]!;
}

export function memberStartOf(token: number): number {
  return kernel.words[token + Row.MemberStart]!;
}

/** Adds a member, with its name, to those that are copied. */
export function keep(ranges: Ranges, member: number): void {
  addRange(ranges, memberStartOf(member), endOf(member), 1);
}

/**
 * Of a member that an object should have once, the last counts. Rules never see the `earlier` one, if there is one, so
 * it is overwritten with one that is unknown to every receiver. Gives the `later`.
 */
export function supersede(earlier: number, later: number): number {
  if (earlier !== 0) erase(memberStartOf(earlier), endOf(earlier));
  return later;
}

export function erase(start: number, end: number): void {
  kernel.bytes.set(Buffer.from(ERASED.padEnd(end - start)), start);
}

/** A string's content, or any other value as it is written. */
export function textOf(token: number): string {
  const { words } = kernel;
  const [start, end] = [words[token + Row.Start]!, words[token + Row.End]!];
  return isString(token) ? readString(start, end, words[token + Row.Kind]!) : readText(start, end, Kind.AnyText);
}

/** A 64-bit integer, written as a number or a string. */
export function integerOf(token: number): bigint {
  const text = textOf(token);
  if (INTEGER.test(text)) return BigInt(text);
  const isRound = ROUND_NUMBER.test(text) && Number.isInteger(Number(text));
  return isRound ? BigInt(Number(text)) : refuse("an integer", startOf(token));
}

export function refuse(expected: string, position: number): never {
  const offset = position - kernel.words[Register.InputStart]!;
  throw new LoglatheError("malformed", `the request is not OTLP/JSON: expected ${expected} at byte ${offset}`);
}

export function isNull(token: number): boolean {
  return kernel.bytes[startOf(token)] === Ascii.LowerN;
}
