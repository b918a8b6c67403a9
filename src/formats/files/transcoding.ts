import { isUtf8 } from "node:buffer";
import { LoglatheError, messageOf } from "../../runtime/errors.js";
import { type Charset, charsetNamed } from "../../values/charset.js";
import { detectEncoding, type TextEncoding } from "../../values/text-file.js";
import { encodeUtf8 } from "../../values/utf8.js";
import { ByteSource } from "./source.js";

/** The character set that the user has named for a file, which one with a byte-order mark overrides. */
export interface NamedEncoding {
  readonly name: string;
  /** Called where the file's text reads as UTF-8, which that of a code page hardly ever does. */
  readonly onUtf8: () => void;
}

const LONGEST_CHARACTER = 4;
/** In no character set is a byte below this part of a longer character. */
const FIRST_TRAILING_BYTE = 0x30;
/** Fewer bytes of a code page can be valid UTF-8 by chance. */
const TELLING_BYTES = /(?:[\x80-\xff][^\x80-\xff]*){3}/;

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
export function asUtf8(source: ByteSource, head: Buffer, named?: NamedEncoding): ByteSource {
  const detected = detectEncoding(head);
  const isMarked = detected !== "utf-8" || head.toString("utf8", 0, 3) === "\ufeff";
  const encoding = named && !isMarked ? encodingNamed(named.name) : detected;
  if (encoding === "utf-8") return source;
  return ByteSource.of(
    typeof encoding === "string" ? fromUtf16(source, encoding) : fromCodePage(source, encoding, named!.onUtf8),
  );
}

async function* fromUtf16(source: ByteSource, encoding: TextEncoding): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const piece of source.pieces()) yield Buffer.from(decoder.decode(piece, { stream: true }));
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
