// Interned names. A time-out can stop this code at any call or loop, so a name is published only once it is whole.
import { Ascii } from "../ascii";
import { Id, Kind, Name, NameTrait, Register } from "../layout";
import { claim, get, LANE, reserve, reserveInPlace, set } from "./blocks";
import { areEqual, before, copy, isDigit, laneAt } from "./bytes";
import { bytesToEscape } from "./json-escapes";
import { isUtf8 } from "./utf8";
import { setWord, wordOf } from "./words";

export const NAME_BYTES: usize = Name.Size * 4;
const FIRST_SLOTS: usize = 1 << 16;
const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** Open addressing: the id of a name, or 0. */
let slots: usize = 0;
let slotMask: usize = FIRST_SLOTS - 1;
/** Random, so that no sender can choose names that collide. */
let seed: u64 = 0;
let lastId: i32 = Id.None;

export function openNames(randomSeed: u32): void {
  seed = u64(randomSeed) * GOLDEN_RATIO;
  slots = claim(FIRST_SLOTS * 4);
  setWord(nameOf(Id.None), Name.Length, i32.MAX_VALUE);
  set(Register.NamesTop, nameOf(Id.Unread + 1));
  setWord(nameOf(Id.Unread), Name.Traits, NameTrait.Unread);
}

/** All ids become void. */
export function forgetNames(): void {
  memory.fill(slots, 0, FIRST_SLOTS * 4);
  slotMask = FIRST_SLOTS - 1;
  lastId = Id.None;
  setWord(nameOf(Id.None), Name.Next, Id.None);
  set(Register.NamesTop, nameOf(Id.Unread + 1));
  set(Register.SpellingsTop, get(Register.SpellingsStart));
}

/** Room for bytes that last as long as the ids of names do. */
export function keepWithNames(size: usize): usize {
  const start = reserveInPlace(Register.SpellingsStart, size);
  set(Register.SpellingsTop, start + size);
  return start;
}

// @inline
export function nameOf(id: i32): usize {
  return get(Register.NamesStart) + usize(id) * NAME_BYTES;
}

/** The id of the name that the range spells. Records repeat their names in one order, so most need no search. */
// @inline
export function intern(start: usize, end: usize, kind: i32): i32 {
  const size = end - start;
  const id = i32(wordOf(nameOf(lastId), Name.Next));
  const guess = nameOf(id);
  if (wordOf(guess, Name.Length) === size && !(kind & Kind.Surrogates)) {
    const different = i8x16.bitmask(i8x16.ne(v128.load(start), v128.load(wordOf(guess, Name.Spelling))));
    if (usize(ctz(different | (1 << 16))) >= size) return (lastId = id);
  }
  return internUnexpected(start, end, kind);
}

function internUnexpected(start: usize, end: usize, kind: i32): i32 {
  const id = search(start, end, kind & Kind.Surrogates ? start - end : end - start);
  setWord(nameOf(lastId), Name.Next, id);
  return (lastId = id);
}

// @inline
function search(start: usize, end: usize, length: usize): i32 {
  const size = end - start;
  const head = headOf(start, size);
  const hash = hashOf(start, end);
  for (let slot = hash & slotMask; load<i32>(slots + (slot << 2)) !== Id.None; slot = (slot + 1) & slotMask) {
    const id = load<i32>(slots + (slot << 2));
    const name = nameOf(id);
    if (load<u64>(name) !== head || wordOf(name, Name.Length) !== length) continue;
    if (size <= 8 || areEqual(wordOf(name, Name.Spelling) + 8, start + 8, size - 8)) return id;
  }
  return add(start, end, head, length, hash);
}

// @inline
function headOf(start: usize, size: usize): u64 {
  return size < 8 ? load<u64>(start) & ((u64(1) << (u64(size) << 3)) - 1) : load<u64>(start);
}

// @inline
function hashOf(start: usize, end: usize): usize {
  const size = end - start;
  let mixed = mix(seed + size, headOf(start, size));
  if (size > 8) {
    for (let position = start + 8; position < end - 8; position += 8) mixed = mix(mixed, load<u64>(position));
    mixed = mix(mixed, load<u64>(end - 8));
  }
  return usize(mix(mixed, 0) >> 32);
}

// @inline
function mix(state: u64, word: u64): u64 {
  return (state ^ (state >> 32) ^ word) * GOLDEN_RATIO;
}

function add(start: usize, end: usize, head: u64, length: usize, hash: usize): i32 {
  const id = i32((get(Register.NamesTop) - get(Register.NamesStart)) / NAME_BYTES);
  if (usize(id) > slotMask >> 1) widenSlots(id);
  const name = reserve(Register.NamesStart, NAME_BYTES);
  const spelling = reserveInPlace(Register.SpellingsStart, end - start);
  set(Register.SpellingsTop, copy(spelling, start, end));
  store<u64>(name, head);
  setWord(name, Name.Length, length);
  setWord(name, Name.Spelling, spelling);
  setWord(name, Name.Next, Id.None);
  setWord(name, Name.Traits, traitsOf(start, end));
  const slot = freeSlot(slots, slotMask, hash);
  set(Register.NamesTop, name + NAME_BYTES);
  store<i32>(slot, id);
  return id;
}

function traitsOf(start: usize, end: usize): i32 {
  let traits = isUtf8(start, end) ? 0 : NameTrait.NotUtf8;
  for (let position = start; position < end; position += LANE) {
    if (bytesToEscape(laneAt(position, end)) & before(position, end)) traits |= NameTrait.NeedsEscapes;
  }
  if (!isUsual(start, end)) traits |= NameTrait.Unusual;
  const isSpecial = end - start >= 2 && load<u16>(start) === (Ascii.Underscore | (Ascii.Underscore << 8));
  return isSpecial ? traits | NameTrait.Special : traits;
}

function isUsual(start: usize, end: usize): bool {
  for (let position = start; position < end; position++) {
    const byte: u32 = load<u8>(position);
    if ((byte | 0x20) - Ascii.LowerA < 26) continue;
    if (position === start || !(isDigit(byte) || byte === Ascii.Underscore || byte === Ascii.Minus)) return false;
  }
  return start < end;
}

function widenSlots(count: i32): void {
  const mask = slotMask * 4 + 3;
  const wider = claim((mask + 1) * 4);
  for (let id = Id.Unread + 1; id < count; id++) {
    const spelling = wordOf(nameOf(id), Name.Spelling);
    const hash = hashOf(spelling, spelling + abs(i32(wordOf(nameOf(id), Name.Length))));
    store<i32>(freeSlot(wider, mask, hash), id);
  }
  slots = wider;
  slotMask = mask;
}

function freeSlot(table: usize, mask: usize, hash: usize): usize {
  let slot = hash & mask;
  while (load<i32>(table + (slot << 2)) !== Id.None) slot = (slot + 1) & mask;
  return table + (slot << 2);
}
