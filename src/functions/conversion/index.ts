import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { miss } from "../../language/reasons.js";
import { anything, bytes, flag, index, integer } from "../../language/types.js";
import { formatWithPrefix } from "../../values/integers.js";
import { checkValueSize } from "../../runtime/limits.js";
import { toTextOrNull } from "../../values/text.js";
import { asBuffer } from "../../values/utf8.js";
import { Float } from "../../values/value.js";
import { bytesToOctal, characterOf, codePointOf, toFloat, toInt } from "./convert.js";

export const ctInt = expression({
  name: "ct_int",
  summary: "Reads text as an integer of any size, or cuts a float towards zero.",
  details: "`base` is from 2 to 36, or 0 to go by a prefix such as `0x`. Text with a fraction needs `ct_float` first.",
  params: { value: anything, base: optional(index, 10) },
  returns: "number",
  examples: [
    { code: 'ct_int(v("port"))', record: { port: " 08080 " }, gives: "8080" },
    { code: 'ct_int("ffffffffffffffff", 16)', gives: "18446744073709551615" },
  ],
  remarks: ({ value }) =>
    value instanceof Float && value.value > 0 && value.value < 1
      ? [miss("ct_int cuts the fraction off, and gives 0")]
      : [],
  run: ({ value, base }) => toInt(value, base),
});

export const ctFloat = expression({
  name: "ct_float",
  summary: "Reads text or a number as a float.",
  params: { value: anything },
  returns: "number",
  examples: [{ code: 'ct_float("25e2")', gives: "2500.0" }],
  run: ({ value }) => toFloat(value),
});

export const ctStr = expression({
  name: "ct_str",
  summary: "The text that a field would get for the value. Bytes are read as UTF-8, and `None` stays `None`.",
  params: { value: anything },
  returns: "text",
  examples: [{ code: 'op_add("shard-", ct_str(7))', gives: "shard-7" }],
  run: ({ value }) => toTextOrNull(value),
});

export const ctBool = expression({
  name: "ct_bool",
  summary: "Whether the value is true, as a condition would find it.",
  params: { value: flag },
  returns: "bool",
  examples: [
    { code: 'ct_bool("None")', gives: "false" },
    { code: 'ct_bool("0")', gives: "true" },
  ],
  run: ({ value }) => value,
});

const ctChr = expression({
  name: "ct_chr",
  summary: "The character that has this code point.",
  params: { value: index },
  returns: "text",
  examples: [{ code: "ct_chr(8364)", gives: "€" }],
  run: ({ value }) => characterOf(value),
});

const ctOrd = expression({
  name: "ct_ord",
  summary: "The code point of one character.",
  params: { value: anything },
  returns: "number",
  examples: [{ code: 'ct_ord("€")', gives: "8364" }],
  run: ({ value }) => codePointOf(value),
});

const ctHex = expression({
  name: "ct_hex",
  summary: "An integer in hexadecimal, after `0x`.",
  params: { value: integer },
  returns: "text",
  examples: [{ code: "ct_hex(-255)", gives: "-0xff" }],
  run: ({ value }) => formatWithPrefix(value, 16),
});

const ctOct = expression({
  name: "ct_oct",
  summary: "An integer in octal, after `0o`.",
  params: { value: integer },
  returns: "text",
  examples: [{ code: 'ct_oct("420")', gives: "0o644" }],
  run: ({ value }) => formatWithPrefix(value, 8),
});

const ctBin = expression({
  name: "ct_bin",
  summary: "An integer in binary, after `0b`.",
  params: { value: integer },
  returns: "text",
  examples: [{ code: "ct_bin(18)", gives: "0b10010" }],
  run: ({ value }) => formatWithPrefix(value, 2),
});

const bin2oct = expression({
  name: "bin2oct",
  summary: "Bytes as one big-endian integer in octal.",
  params: { binary: bytes },
  returns: "text",
  examples: [{ code: String.raw`bin2oct(b"\x01\xa4")`, gives: "644" }],
  run({ binary }) {
    checkValueSize((binary.length * 8) / 3);
    return bytesToOctal(binary);
  },
});

const bin2hex = expression({
  name: "bin2hex",
  summary: "Two lower-case hexadecimal digits for each byte.",
  params: { binary: bytes },
  returns: "text",
  examples: [{ code: String.raw`bin2hex(b"\x00\xfe")`, gives: "00fe" }],
  run({ binary }) {
    checkValueSize(binary.length * 2);
    return asBuffer(binary).toString("hex");
  },
});

export const family: Family = {
  name: "Conversions",
  functions: [ctInt, ctFloat, ctStr, ctBool, ctChr, ctOrd, ctHex, ctOct, ctBin, bin2oct, bin2hex],
};
