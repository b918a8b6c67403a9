import type { Field } from "../../record/field.js";
import { RuleError } from "../../runtime/errors.js";
import { Float, isDict, type Value } from "../../values/value.js";
import type { ProtoReader } from "../../formats/protobuf/reader.js";
import { readTimestamp } from "../../formats/protobuf/timestamp.js";
import { ITEM, type ValueSource } from "../../formats/protobuf/value-source.js";
import { VALUE } from "./tags.js";

/** Vector's decoder has a limit on recursion, of which each level of a value uses some. */
const NESTING_BUDGET = 96;
const MAP_COST = 3;
const LIST_COST = 2;
const TIMESTAMP_COST = 1;

/** The range of chrono, Vector's calendar. */
const EARLIEST_SECOND = -8_334_601_228_800;
export const LATEST_SECOND = 8_210_266_876_799;

/**
 * Throws where Vector's source would panic on a field, drop it or refuse its request. What rules wrote is checked as
 * values, and what is copied as bytes.
 */
export function checkField(source: ValueSource, field: Field, cost = MAP_COST): void {
  if (field.source) return checkBytes(source, source.kindOf(field), cost);
  if (typeof field.written === "string") return;
  if (!field.members) return checkWritten(field.written!, cost);
  const inside = spend(cost, MAP_COST);
  for (const member of field.members) checkField(source, member, inside);
}

function checkWritten(value: Value, cost: number): void {
  if (value instanceof Float) return checkDouble(value.value);
  if (!isDict(value) && !Array.isArray(value)) return;
  const inside = spend(cost, isDict(value) ? MAP_COST : LIST_COST);
  for (const item of value.values()) checkWritten(item, inside);
}

function checkBytes(source: ValueSource, kind: ProtoReader, cost: number): void {
  switch (kind.tag) {
    case VALUE.text:
    case VALUE.int:
    case VALUE.bool:
    case VALUE.null:
      return;
    case VALUE.map:
      return checkItems(source, kind.inner(), true, spend(cost, MAP_COST));
    case VALUE.list:
      return checkItems(source, kind.inner(), false, spend(cost, LIST_COST));
    case VALUE.timestamp:
      spend(cost, TIMESTAMP_COST);
      return checkTimestamp(kind);
    case VALUE.double:
      return checkDouble(kind.double());
    default:
      throw new RuleError("Vector cannot carry a value of no kind");
  }
}

function checkItems(source: ValueSource, items: ProtoReader, isMap: boolean, cost: number): void {
  while (items.next()) {
    const { tag, valueStart, end } = items;
    if (tag === ITEM)
      checkBytes(source, isMap ? source.entryKind(valueStart, end) : source.kind(valueStart, end), cost);
  }
}

function checkDouble(value: number): void {
  if (Number.isNaN(value)) throw new RuleError("Vector cannot carry NaN");
}

function checkTimestamp(kind: ProtoReader): void {
  const { seconds, nanoseconds } = readTimestamp(kind);
  const mayBeLeapSecond = (seconds + 1) % 60 === 0;
  const isDate = seconds >= EARLIEST_SECOND && seconds <= LATEST_SECOND;
  if (!isDate || nanoseconds < 0 || nanoseconds >= (mayBeLeapSecond ? 2e9 : 1e9)) {
    throw new RuleError("Vector cannot carry a timestamp that is out of range");
  }
}

function spend(cost: number, more: number): number {
  if (cost + more > NESTING_BUDGET) throw new RuleError("the record is nested deeper than Vector takes");
  return cost + more;
}
