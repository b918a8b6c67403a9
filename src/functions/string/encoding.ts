import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { bytes, text } from "../../language/types.js";
import { decodeUtf8 } from "../../values/utf8.js";
import { charset, errorHandler } from "./types.js";

const HEX_ESCAPES = /(?:\\x[\da-fA-F]{2})+/g;

const coding = { encoding: optional(charset, "utf8"), errors: optional(errorHandler, "ignore") };

export const strEncode = expression({
  name: "str_encode",
  summary: "Text as bytes in a character set, such as `utf-16`, `latin-1`, `gbk` or `shift_jis`.",
  params: { value: text, ...coding },
  returns: "bytes",
  examples: [
    { code: 'bin2hex(str_encode("日志", "gbk"))', gives: "c8d5d6be" },
    { code: 'str_encode("5 €", "ascii", errors="xmlcharrefreplace")', gives: "5 &#8364;" },
  ],
  run: ({ value, encoding, errors }) => encoding.encode(value, errors),
});

export const strDecode = expression({
  name: "str_decode",
  summary: "Reads bytes in a character set as text.",
  details: "A field counts as the bytes it arrived in, so this repairs a log that is not UTF-8.",
  params: { value: bytes, ...coding },
  returns: "text",
  examples: [{ code: String.raw`str_decode(b"caf\xe9", "latin-1")`, gives: "café" }],
  run: ({ value, encoding, errors }) => encoding.decode(value, errors),
});

export const strHexEscapeEncode = expression({
  name: "str_hex_escape_encode",
  summary: "Replaces `\\xHH` escapes, as Nginx writes them, by the UTF-8 text that they spell.",
  params: { value: text },
  examples: [{ code: String.raw`str_hex_escape_encode(r"\x22caf\xC3\xA9\x22")`, gives: '"café"' }],
  run: ({ value }) => value.replace(HEX_ESCAPES, decodeEscapes),
});

function decodeEscapes(escapes: string): string {
  return decodeUtf8(Buffer.from(escapes.replaceAll("\\x", ""), "hex"));
}
