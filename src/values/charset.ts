import { cached } from "../runtime/cache.js";
import type { Codec } from "./codecs/codec.js";
import { numericEscape, unicodeEscape } from "./codecs/escapes.js";
import { legacyCodec } from "./codecs/legacy.js";
import { ascii, latin1, utf16, utf32, utf8 } from "./codecs/unicode.js";
import { excerpt, RuleError } from "../runtime/errors.js";
import { checkValueSize } from "../runtime/limits.js";
import { checkMemory } from "../runtime/memory.js";
import { APPEND_BYTES } from "./footprint.js";
import { didYouMean } from "./nearest.js";
import { asBuffer } from "./utf8.js";

/** Python's `errors=`: what becomes of a character that the set lacks, or of bytes that are none. */
export const ERROR_HANDLERS = [
  "strict",
  "ignore",
  "replace",
  "xmlcharrefreplace",
  "backslashreplace",
  "surrogateescape",
] as const;
export type ErrorHandler = (typeof ERROR_HANDLERS)[number];

const ESCAPED_BYTES = 0xdc00;
const NO_BYTES = Buffer.alloc(0);

/** Python's `str.encode` and `bytes.decode` for one character set. */
export class Charset {
  constructor(
    readonly name: string,
    private readonly codec: Codec,
    /** Where text starts with a byte order mark: the codecs that the mark may choose among. */
    private readonly marked: readonly Codec[] = [],
  ) {}

  encode(text: string, errors: ErrorHandler = "strict"): Buffer {
    const whole = this.marked.length > 0 ? `\ufeff${text}` : text;
    const bytes = this.codec.encode(whole) ?? this.encodeAroundFaults(whole, errors);
    checkValueSize(bytes.length);
    return bytes;
  }

  decode(bytes: Uint8Array, errors: ErrorHandler = "strict"): string {
    const [codec, body] = this.afterMark(asBuffer(bytes));
    return codec.decode(body) ?? this.decodeAroundFaults(codec, body, errors);
  }

  /** The first boundary between characters at or after `position`. */
  boundaryFrom(bytes: Buffer, position: number): number {
    let boundary = 0;
    while (boundary < position) boundary += Math.abs(this.codec.measure(bytes, boundary));
    return boundary;
  }

  private afterMark(bytes: Buffer): [Codec, Buffer] {
    for (const codec of this.marked) {
      const mark = codec.encode("\ufeff")!;
      if (mark.equals(bytes.subarray(0, mark.length))) return [codec, bytes.subarray(mark.length)];
    }
    return [this.codec, bytes];
  }

  private encodeAroundFaults(text: string, errors: ErrorHandler): Buffer {
    const known = new Map<string, Buffer>();
    const pieces: Buffer[] = [];
    let size = 0;
    for (const character of text) {
      const piece = known.get(character) ?? this.codec.encode(character) ?? this.substituteBytes(character, errors);
      known.set(character, piece);
      checkValueSize((size += piece.length));
      pieces.push(piece);
    }
    return Buffer.concat(pieces, size);
  }

  private substituteBytes(character: string, errors: ErrorHandler): Buffer {
    const code = character.codePointAt(0)!;
    if (errors === "ignore") return NO_BYTES;
    if (errors === "replace") return this.codec.encode("?")!;
    if (errors === "xmlcharrefreplace") return this.codec.encode(`&#${code};`)!;
    if (errors === "backslashreplace") return this.codec.encode(numericEscape(character))!;
    const byte = code - ESCAPED_BYTES;
    const isByteOriented = this.codec.encode("?")!.length === 1;
    if (errors === "surrogateescape" && isByteOriented && byte >= 0x80 && byte <= 0xff) return Buffer.of(byte);
    throw new RuleError(`${this.name} cannot encode the character ${numericEscape(character)}`);
  }

  private decodeAroundFaults(codec: Codec, bytes: Buffer, errors: ErrorHandler): string {
    let text = "";
    let validFrom = 0;
    let faults = 0;
    for (let position = 0; position < bytes.length;) {
      const size = codec.measure(bytes, position);
      if (size < 0) {
        if (validFrom < position) text += codec.decode(bytes.subarray(validFrom, position))!;
        validFrom = position - size;
        text += this.substituteText(bytes, position, validFrom, errors);
        checkValueSize(text.length);
        checkMemory(++faults * 2 * APPEND_BYTES);
      }
      position += Math.abs(size);
    }
    return text + codec.decode(bytes.subarray(validFrom))!;
  }

  private substituteText(bytes: Buffer, position: number, end: number, errors: ErrorHandler): string {
    if (errors === "ignore") return "";
    if (errors === "replace") return "\ufffd";
    const fault = bytes.subarray(position, end);
    if (errors === "backslashreplace") return fault.toString("hex").replace(/../g, "\\x$&");
    if (errors === "surrogateescape" && fault.every((byte) => byte >= 0x80)) {
      return String.fromCharCode(...[...fault].map((byte) => ESCAPED_BYTES + byte));
    }
    throw new RuleError(`byte 0x${fault.toString("hex", 0, 1)} at offset ${position} is not valid ${this.name}`);
  }
}

/** By Python's names, without their punctuation. */
const BUILT_IN: readonly (readonly [names: string, codec: Codec, marked?: Codec[]])[] = [
  ["utf8 u8 utf cp65001", utf8],
  ["utf8sig", utf8, [utf8]],
  ["ascii usascii us 646", ascii],
  ["latin1 latin l1 iso88591 iso8859 8859 cp819", latin1],
  ["utf16 u16", utf16(false), [utf16(false), utf16(true)]],
  ["utf16le unicodelittleunmarked", utf16(false)],
  ["utf16be unicodebigunmarked", utf16(true)],
  ["utf32 u32", utf32(false), [utf32(false), utf32(true)]],
  ["utf32le", utf32(false)],
  ["utf32be", utf32(true)],
  ["unicodeescape", unicodeEscape],
];

/** Python's names that iconv-lite lacks. */
const ALIASES = new Map([
  ["big5tw", "big5"],
  ["hkscs", "big5hkscs"],
  ["gb180302000", "gb18030"],
  ["eucgb2312cn", "gb2312"],
  ["ujis", "eucjp"],
  ["uhc", "cp949"],
  ["ksx1001", "euckr"],
  ["kz1048", "rk1048"],
  ["ptcp154", "pt154"],
  ["maclatin2", "maccenteuro"],
  ["maccentraleurope", "maccenteuro"],
]);

const COMMON_NAMES = ["utf-8", "utf-16", "ascii", "latin-1", "gbk", "gb2312", "gb18030", "big5", "shift_jis"];

export const charsetNamed = cached((name): Charset => {
  const key = name.toLowerCase().replace(/[^a-z\d]/g, "");
  const [, builtIn, marked] = BUILT_IN.find(([names]) => names.split(" ").includes(key)) ?? [];
  const codec = builtIn ?? legacyCodec(ALIASES.get(key) ?? key);
  if (!codec) throw new RuleError(`unknown character set ${excerpt(name)}`, didYouMean(name, COMMON_NAMES));
  return new Charset(name, codec, marked);
});
