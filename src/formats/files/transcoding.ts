import { isUtf8 } from "node:buffer";
import { LoglatheError, messageOf } from "../../runtime/errors.js";
import { type Charset, charsetNamed } from "../../values/charset.js";
import { detectEncoding, type TextEncoding } from "../../values/text-file.js";
import { encodeUtf8 } from "../../values/utf8.js";
import { ByteSource } from "./source.js";

export interface Transcoding {
  /** The character set that the user has named. A byte-order mark overrides it. */
  readonly encoding: string | undefined;
  /** Takes the rest of a sentence about the file, where its text seems to be in another character set. */
  readonly warn: (problem: string) => void;
}

const LONGEST_CHARACTER = 4;
/** In no character set is a byte below this part of a longer character. */
const FIRST_TRAILING_BYTE = 0x30;
/** Fewer bytes of a code page can be valid UTF-8 by chance. */
const TELLING_BYTES = /(?:[\x80-\xff][^\x80-\xff]*){3}/;
/** The end of a line with a byte for each character. Chinese in UTF-16 has such bytes too, but not so many in a row. */
const NARROW_LINE = /[ -~]{20}\r?\n/;
const TURNS_NARROW =
  "starts in UTF-16, but has lines that are not, and those come out garbled; cut the file there, and name both parts";

/** Throws the code `usage` for a name that files cannot be read in. */
export function encodingNamed(name: string): TextEncoding | Charset {
  const key = name.toLowerCase().replace(/[^a-z\d]/g, "");
  if (/^u(tf)?8/.test(key)) return "utf-8";
  if (/^u(tf)?16(le|be)?$/.test(key)) return key.endsWith("be") ? "utf-16be" : "utf-16le";
  try {
    const charset = charsetNamed(name);
    if (charset.encode("\n").equals(Buffer.from("\n"))) return charset;
  } catch (error) {
    const { hint = "give a name such as gbk, shift_jis, cp1252 or latin-1" } = error as { hint?: string };
    throw new LoglatheError("usage", `${messageOf(error)}; ${hint}`);
  }
  throw new LoglatheError("usage", `files cannot be read as ${name}; save them as UTF-8`);
}

/** The source as UTF-8. `head` is its first bytes. */
export function asUtf8(source: ByteSource, head: Buffer, { encoding: name, warn }: Transcoding): ByteSource {
  const detected = detectEncoding(head);
  const isMarked = detected !== "utf-8" || head.toString("utf8", 0, 3) === "\ufeff";
  const encoding = name !== undefined && !isMarked ? encodingNamed(name) : detected;
  if (encoding === "utf-8") return source;
  if (typeof encoding === "string") return ByteSource.of(fromUtf16(source, encoding, () => warn(TURNS_NARROW)));
  const onUtf8 = () => warn(`looks like UTF-8, but is read as ${name}; does it need --encoding?`);
  return ByteSource.of(fromCodePage(source, encoding, onUtf8));
}

async function* fromUtf16(source: ByteSource, encoding: TextEncoding, onNarrow: () => void): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  let isMixed = false;
  for await (const piece of source.pieces()) {
    if (!isMixed && NARROW_LINE.test(piece.toString("latin1"))) {
      isMixed = true;
      onNarrow();
    }
    yield Buffer.from(decoder.decode(piece, { stream: true }));
  }
  yield Buffer.from(decoder.decode());
}

/** A byte that the set lacks stays as it is, where a streaming decoder would replace it. */
async function* fromCodePage(source: ByteSource, charset: Charset, onUtf8: () => void): AsyncGenerator<Buffer> {
  let isJudged = false;
  const convert = (bytes: Buffer) => {
    if (!isJudged && TELLING_BYTES.test(bytes.toString("latin1"))) {
      isJudged = true;
      if (isUtf8(bytes)) onUtf8();
    }
    return encodeUtf8(charset.decode(bytes, "surrogateescape"));
  };
  let rest = Buffer.alloc(0);
  for await (const piece of source.pieces()) {
    const bytes = Buffer.concat([rest, piece]);
    const end = endOfWholeCharacters(bytes, charset);
    rest = bytes.subarray(end);
    yield convert(bytes.subarray(0, end));
  }
  yield convert(rest);
}

function endOfWholeCharacters(bytes: Buffer, charset: Charset): number {
  const end = bytes.findLastIndex((byte) => byte < FIRST_TRAILING_BYTE) + 1;
  return end > 0 ? end : charset.boundaryFrom(bytes, bytes.length - LONGEST_CHARACTER + 1);
}
