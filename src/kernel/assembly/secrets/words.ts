// Secrets that a word gives away. Three letters of each word are looked for in sixteen places at once: a table for
// each half of each of the three bytes has a bit for every group of words, and a place counts where all six agree.
import { Secret } from "../../layout";
import { LANE } from "../blocks";
import { before } from "../bytes";
import { findAccessKeyId, findAuthorization, findJwt, findPrivateKey } from "./credentials";
import { findIban } from "./iban";
import { findPairAfterWord } from "./keys";
import { at, isUpper, openText, spells } from "./text";

const TABLES = memory.data(6 * 16, 16);
const LOW_HALVES = memory.data<u32>([0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f], 16);
/** The last three letters of each of the usual keys, in a word of its own. */
const KEY_ENDINGS = memory.data(2 * 16, 16);
/** `:`, `[`, `]` and `.`, each at the low half of its byte. */
const CUTS = memory.data<u8>([1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x3a, 0x5b, 0, 0x5d, 0x2e, 0], 16);
const IBAN_GROUP = 7;

/** The words that start before this are inside a token that has been read. */
let readUpTo: usize = 0;

/** Words share a group only where no mix of their letters is common in logs. */
export function openWords(): void {
  const endings = "ordswdpwdretkenkeykieion";
  for (let index = 0; index < endings.length; index++)
    store<u8>(KEY_ENDINGS + index + index / 3, endings.charCodeAt(index));
  addGroup(0, "sswpwd");
  addGroup(1, "ecr");
  addGroup(2, "okeoki");
  addGroup(3, "keyeyj");
  addGroup(4, "rizrer");
  addGroup(5, "lta");
  addGroup(6, "akiasi");
  for (let byte: u32 = 0x41; byte <= 0x5a; byte++) {
    addByte(IBAN_GROUP, 0, byte);
    addByte(IBAN_GROUP, 1, byte);
  }
  for (let byte: u32 = 0x30; byte <= 0x39; byte++) addByte(IBAN_GROUP, 2, byte);
}

// @inline
export function forgetWords(): void {
  readUpTo = 0;
}

/** A bit for each place in the lane at which the three letters of a word may start. */
// @inline
export function wordsIn(position: usize): u32 {
  const groups = v128.and(v128.and(groupsOf(position, 0), groupsOf(position, 1)), groupsOf(position, 2));
  return i8x16.bitmask(i8x16.eq(groups, i8x16.splat(0))) ^ 0xffff;
}

export function findByWord(position: usize, wanted: i32): void {
  if (isUpper(at(position)) && at(position + 2) <= 0x39) {
    if (wanted & Secret.Iban) findIban(position);
    return;
  }
  if (wanted & Secret.UsualKey) {
    const keyEnd = skipUsualKey(position);
    if (keyEnd) findPairAfterWord(keyEnd);
  }
  if (position < readUpTo) return;
  if (wanted & Secret.Jwt && spells(position, "eyj") && isUpper(at(position + 2))) readUpTo = findJwt(position);
  else if (wanted & Secret.Credential) findCredential(position);
}

/** Whether a name, or a part of one such as `cookie.sid`, may be one of the usual keys of secrets. */
// @inline
export function mayBeUsualKey(start: usize, end: usize): bool {
  const mayHaveParts = end - start > LANE || (cutsIn(start) & ((1 << u32(end - start)) - 1)) !== 0;
  return endsLikeUsualKey(start, end) || (mayHaveParts && mayHaveUsualPart(start, end));
}

function mayHaveUsualPart(start: usize, end: usize): bool {
  for (let position = start; position < end; position += LANE) {
    let cuts = cutsIn(position) & before(position, end);
    for (; cuts; cuts &= cuts - 1) if (endsLikeUsualKey(start, position + ctz(cuts))) return true;
  }
  return false;
}

/** A bit for each byte of the lane that stands between two parts of a name. */
// @inline
function cutsIn(position: usize): u32 {
  const lane = v128.load(position);
  return i8x16.bitmask(i8x16.eq(lane, i8x16.swizzle(v128.load(CUTS), lowHalvesOf(lane))));
}

/** By its last three letters. */
// @inline
function endsLikeUsualKey(start: usize, end: usize): bool {
  if (end - start < 3) return false;
  const ending = i32x4.splat((load<u32>(end - 3) & 0xffffff) | 0x202020);
  const matches = v128.or(i32x4.eq(ending, v128.load(KEY_ENDINGS)), i32x4.eq(ending, v128.load(KEY_ENDINGS, LANE)));
  return v128.any_true(matches) && !isOtherNoun(start, end);
}

/** Such as `version` and `region`, which end as `authorization` does. */
function isOtherNoun(start: usize, end: usize): bool {
  openText(start, end);
  return spells(end - 3, "ion") && !spells(end - 13, "authorization");
}

function findCredential(position: usize): void {
  if (spells(position - 3, "bearer")) readUpTo = findAuthorization(position - 3, position + 3, false);
  else if (spells(position - 1, "basic")) readUpTo = findAuthorization(position - 1, position + 4, true);
  else if (spells(position, "akia") || spells(position, "asia")) findAccessKeyId(position, 16, 16, false);
  else if (spells(position, "ltai")) findAccessKeyId(position, 12, 26, true);
  else if (spells(position - 8, "private key")) readUpTo = findPrivateKey(position);
}

/** The end of the word that has its three letters at `position`, where a secret's key may end in it; else 0. */
function skipUsualKey(position: usize): usize {
  if (spells(position - 5, "authorization")) return position + 8;
  if (spells(position - 2, "password")) return position + 6;
  if (spells(position - 1, "secret")) return position + 5;
  if (spells(position - 2, "passwd") || spells(position - 1, "token") || spells(position - 2, "cookie"))
    return position + 4;
  const isApiKey = spells(position, "key") && (spells(position - 3, "api") || spells(position - 4, "api"));
  return isApiKey || spells(position, "pwd") ? position + 3 : 0;
}

// @inline
function groupsOf(position: usize, offset: usize): v128 {
  const lane = v128.load(position + offset);
  const low = i8x16.swizzle(v128.load(TABLES + 2 * offset * LANE), lowHalvesOf(lane));
  // Processors have no shift of single bytes.
  const high = i8x16.swizzle(v128.load(TABLES + (2 * offset + 1) * LANE), lowHalvesOf(i16x8.shr_u(lane, 4)));
  return v128.and(low, high);
}

// @inline
export function lowHalvesOf(lane: v128): v128 {
  return v128.and(lane, v128.load(LOW_HALVES));
}

function addGroup(group: i32, triples: string): void {
  for (let index = 0; index < triples.length; index++) {
    addByte(group, index % 3, triples.charCodeAt(index));
    addByte(group, index % 3, triples.charCodeAt(index) ^ 0x20);
  }
}

function addByte(group: i32, offset: usize, byte: u32): void {
  const low = TABLES + 2 * offset * LANE + (byte & 15);
  const high = TABLES + (2 * offset + 1) * LANE + (byte >> 4);
  store<u8>(low, i32(load<u8>(low)) | (1 << group));
  store<u8>(high, i32(load<u8>(high)) | (1 << group));
}
