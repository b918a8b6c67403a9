// Bank accounts: a country, the length that it uses, and the check digits of ISO 7064's MOD 97-10.
import { Ascii } from "../../ascii";
import { isDigit } from "../bytes";
import { startsWord } from "./colours";
import { at, found, isAlphanumeric, isUpper } from "./text";

const LENGTHS =
  "AD24AE23AL28AT20AZ28BA20BE16BG22BH22BI27BR29BY28CH21CR22CY28CZ24DE22DJ27DK18DO28EE20EG29ES24FI18FK18FO18FR27GB22GE22GI23GL18GR27GT28HN28HR21HU28IE22IL23IQ23IS26IT27JO30KW30KZ20LB28LC32LI21LT20LU20LV21LY25MC27MD24ME22MK19MN20MR27MT31MU30NI28NL18NO15OM23PK24PL28PS29PT25QA29RO24RS22RU33SA24SC31SD18SE24SI19SK24SM27SO23ST25SV28TL23TN24TR26UA29VA22VG24XK20YE30";

/** `start` is where two capitals and a digit may be. The rest is in one piece, or in groups of four. */
export function findIban(start: usize): void {
  if (!startsWord(start) || !isDigit(at(start + 2)) || !isDigit(at(start + 3))) return;
  const length = lengthIn(at(start), at(start + 1));
  if (length === 0) return;
  let position = start + 4;
  let remainder: u32 = 0;
  for (let count = 4; count < length; count++) {
    if (count % 4 === 0 && (at(position) === Ascii.Space || at(position) === Ascii.Minus)) position++;
    const byte = at(position++);
    if (!isDigit(byte) && !isUpper(byte)) return;
    remainder = append(remainder, byte);
  }
  for (let offset: usize = 0; offset < 4; offset++) remainder = append(remainder, at(start + offset));
  if (remainder === 1 && !isAlphanumeric(at(position))) found(start, position);
}

/** A letter counts as two digits, from 10 for A. */
function append(remainder: u32, byte: u32): u32 {
  return (isDigit(byte) ? remainder * 10 + (byte & 15) : remainder * 100 + (byte & 31) + 9) % 97;
}

function lengthIn(first: u32, second: u32): i32 {
  for (let index = 0; index < LENGTHS.length; index += 4) {
    if (u32(LENGTHS.charCodeAt(index)) !== first || u32(LENGTHS.charCodeAt(index + 1)) !== second) continue;
    return (LENGTHS.charCodeAt(index + 2) & 15) * 10 + (LENGTHS.charCodeAt(index + 3) & 15);
  }
  return 0;
}
