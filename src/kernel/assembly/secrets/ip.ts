// IP addresses, apart from versions, times and names with `::` in them.
import { Ascii } from "../../ascii";
import { isDigit } from "../bytes";
import { startsWord } from "./colours";
import { at, found, isAlphanumeric, numberAt, skipDigits } from "./text";

const GROUPS = 8;

/** `start` is the first digit of a run. */
export function findIpv4(start: usize): void {
  const before = at(start - 1);
  if (!startsWord(start) || (before === Ascii.Dot && isDigit(at(start - 2)))) return;
  const end = skipIpv4(start);
  if (end) found(start, end);
}

/** `colon` is the first of a run of groups. Gives how far that was read. */
export function findIpv6(colon: usize): usize {
  let start = colon;
  while (isHex(at(start - 1)) && colon - start < 4) start--;
  // What comes before the colon is a label, as in `node:fe80::1`.
  const isLabel = isAlphanumeric(at(start - 1)) || (start === colon && at(colon + 1) !== Ascii.Colon);
  if (isLabel) start = colon + 1;

  let end = start;
  let groups = 0;
  let hasGap = false;
  let hasDigit = false;
  while (groups < GROUPS) {
    let group = end;
    if (!hasGap && at(end) === Ascii.Colon && at(end + 1) === Ascii.Colon) {
      hasGap = true;
      group = end += 2;
    } else if (groups > 0) {
      if (at(group++) !== Ascii.Colon) break;
    }
    const ipv4End = skipIpv4(group);
    let groupEnd = group;
    for (; isHex(at(groupEnd)) && groupEnd - group < 4; groupEnd++) hasDigit = hasDigit || isDigit(at(groupEnd));
    if (groupEnd === group || isAlphanumeric(at(groupEnd))) break;
    end = ipv4End ? ipv4End : groupEnd;
    groups += ipv4End ? 2 : 1;
    if (ipv4End) break;
  }
  const isWhole = hasGap ? groups > 0 && groups < GROUPS : groups === GROUPS && !isFingerprint(start, end);
  if (isWhole && hasDigit && !isAlphanumeric(at(end))) found(start, end);
  return max(end, colon + 1);
}

function skipIpv4(position: usize): usize {
  for (let octet = 0; octet < 4; octet++) {
    if (octet > 0 && at(position++) !== Ascii.Dot) return 0;
    const digits = skipDigits(position) - position;
    if (digits === 0 || digits > 3 || numberAt(position, digits) > 255) return 0;
    position += digits;
  }
  const goesOn = isAlphanumeric(at(position)) || (at(position) === Ascii.Dot && isDigit(at(position + 1)));
  return goesOn ? 0 : position;
}

/** Bytes with colons between them, as a key's digest is printed. */
function isFingerprint(start: usize, end: usize): bool {
  return end - start === 3 * GROUPS - 1 && at(start + 2) === Ascii.Colon && at(end - 3) === Ascii.Colon;
}

function isHex(byte: u32): bool {
  return isDigit(byte) || (byte | 0x20) - Ascii.LowerA < 6;
}
