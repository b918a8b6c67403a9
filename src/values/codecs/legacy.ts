import type Iconv from "iconv-lite";
import { cached } from "../../runtime/cache.js";
import { lazyLoad, lazyPackage } from "../../runtime/lazy.js";
import type { Codec } from "./codec.js";

const iconv = lazyPackage<typeof Iconv>("iconv-lite");
/** iconv-lite loads a table when it is first asked about it. */
const tableCheck = cached((name) => lazyLoad(() => iconv().encodingExists(name)));

/** Names that iconv-lite knows, but not for a table of characters. */
const NOT_A_TABLE = /^(?:base64|hex|binary|cesu|ucs|utf|unicode)/;
const LONGEST_NAME = 64;
const REPLACEMENT = "\ufffd";
const REMEMBERED_TRIALS = 20_000;

/** A single-byte or East Asian character set. iconv-lite reports no faults, so they are found by the marks it leaves. */
export function legacyCodec(name: string): Codec | undefined {
  if (NOT_A_TABLE.test(name) || name in Object.prototype || name.length > LONGEST_NAME) return undefined;
  if (!tableCheck(name)()) return undefined;
  const read = (bytes: Buffer) => iconv().decode(bytes, name);
  const hasReplacement = name === "gb18030";
  const longest = name === "gb18030" ? 4 : 3;
  const encode = (text: string) => {
    const bytes = iconv().encode(text, name);
    return read(bytes) === text && (hasReplacement || !text.includes(REPLACEMENT)) ? bytes : undefined;
  };
  const decode = (bytes: Buffer) => {
    const text = read(bytes);
    return !text.includes(REPLACEMENT) || encode(text)?.equals(bytes) ? text : undefined;
  };
  const isCharacter = cached((bytes) => decode(Buffer.from(bytes, "latin1")) !== undefined, REMEMBERED_TRIALS);
  const measure = (bytes: Buffer, position: number) => {
    if (bytes[position]! < 0x80) return 1;
    for (let size = 1; size <= longest && position + size <= bytes.length; size++) {
      if (isCharacter(bytes.toString("latin1", position, position + size))) return size;
    }
    return -1;
  };
  return { encode, decode, measure };
}
