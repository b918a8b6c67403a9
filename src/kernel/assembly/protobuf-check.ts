// Walks the whole of a protobuf value, for a receiver that is particular about what it takes.
import { Fault, Register } from "../layout";
import { get } from "./blocks";
import { fail } from "./bytes";
import { entryValueEnd, entryValueStart, ITEM, openEntry, readField, readKind, VARINT, varint } from "./protobuf-read";

const SECONDS: usize = (1 << 3) | VARINT;
const NANOSECONDS: usize = (2 << 3) | VARINT;
/** The range of chrono, Rust's calendar. */
const EARLIEST_SECOND: i64 = -8_334_601_228_800;
const LATEST_SECOND: i64 = 8_210_266_876_799;
const SECOND: i64 = 1_000_000_000;

/**
 * Whether the value message in the range is sound, and nests within `budget`, of which a map and a list each use up
 * their cost. If `isStrict`, a timestamp costs 1, and NaN, a time out of range and a value of no kind are faults.
 */
export function checkValue(start: usize, end: usize, budget: i32, mapCost: i32, listCost: i32, isStrict: bool): bool {
  end = readKind(start, end);
  if (end === 0) return false;
  const tag = get(Register.Tag);
  const isMap = tag === get(Register.MapTag);
  let position = get(Register.ValueStart);
  if (!isMap && tag !== get(Register.ListTag)) return !isStrict || checkScalar(tag, position, end, budget);

  budget -= isMap ? mapCost : listCost;
  if (budget < 0) return refuse(Fault.TooDeep, start);
  while (position < end) {
    position = readField(position, end);
    if (position === 0) return false;
    if (get(Register.Tag) !== ITEM) continue;
    if (isMap && !openEntry(get(Register.ValueStart), position)) return false;
    const item = isMap ? entryValueStart : get(Register.ValueStart);
    if (!checkValue(item, isMap ? entryValueEnd : position, budget, mapCost, listCost, isStrict)) return false;
  }
  return true;
}

// @inline
function checkScalar(tag: usize, start: usize, end: usize, budget: i32): bool {
  if (tag === get(Register.TextTag)) return true;
  if (tag === get(Register.DoubleTag)) return !isNaN(load<f64>(start)) || refuse(Fault.NotANumber, start);
  if (tag === get(Register.TimestampTag)) return budget > 0 ? checkTimestamp(start, end) : refuse(Fault.TooDeep, start);
  const isNumber = (tag & 7) === VARINT && (get(Register.VarintNumbers) & (1 << (tag >> 3))) !== 0;
  return isNumber || refuse(Fault.NoKind, start);
}

function checkTimestamp(start: usize, end: usize): bool {
  let seconds: i64 = 0;
  let nanoseconds: i64 = 0;
  for (let position = start; position < end;) {
    position = readField(position, end);
    if (position === 0) return false;
    if (get(Register.Tag) === SECONDS) seconds = i64(varint);
    else if (get(Register.Tag) === NANOSECONDS) nanoseconds = i64(varint);
  }
  const mayBeLeapSecond = (seconds + 1) % 60 === 0;
  const isDate = seconds >= EARLIEST_SECOND && seconds <= LATEST_SECOND;
  const isFraction = nanoseconds >= 0 && nanoseconds < SECOND + i64(mayBeLeapSecond) * SECOND;
  return (isDate && isFraction) || refuse(Fault.BadTimestamp, start);
}

function refuse(fault: Fault, position: usize): bool {
  return fail(fault, position) !== 0;
}
