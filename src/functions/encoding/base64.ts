import { isUtf8 } from "node:buffer";
import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { bytes, choiceOf, text } from "../../language/types.js";
import { fromAnyBase64, fromBase64, toBase64, toUrlSafeBase64 } from "./binary.js";
import { noneAsDefault } from "./parameters.js";

const format = noneAsDefault(
  optional(
    choiceOf({
      RFC3548: { encode: toBase64, decode: fromBase64 },
      RFC4648: { encode: toUrlSafeBase64, decode: fromAnyBase64 },
    }),
    "RFC3548",
  ),
);

export const base64Encoding = expression({
  name: "base64_encoding",
  summary: "Text or bytes in base64.",
  details: "`RFC4648` writes the URL-safe alphabet, with `-` and `_`.",
  params: { value: bytes, format },
  returns: "text",
  examples: [
    { code: 'base64_encoding("ok?>")', gives: "b2s/Pg==" },
    { code: 'base64_encoding("ok?>", "RFC4648")', gives: "b2s_Pg==" },
  ],
  run: ({ value, format }) => format.encode(value),
});

export const base64Decoding = expression({
  name: "base64_decoding",
  summary: "What base64 text stands for: text where it is UTF-8, else bytes.",
  details: "`RFC4648` reads both alphabets and needs no padding.",
  params: { value: text, format },
  examples: [{ code: 'base64_decoding("b2s_Pg", "RFC4648")', gives: "ok?>" }],
  run({ value, format }) {
    const decoded = format.decode(value);
    return isUtf8(decoded) ? decoded.toString() : decoded;
  },
});
