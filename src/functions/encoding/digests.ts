import { createHmac, createSecretKey, hash } from "node:crypto";
import { crc32 } from "node:zlib";
import { arenaMark } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Digest, Kind } from "../../kernel/layout.js";
import { withScratch } from "../../kernel/lease.js";
import { expression } from "../../language/declare.js";
import { optional, type Parameter, perRecord } from "../../language/parameter.js";
import { bytes, choiceOf, oneOf } from "../../language/types.js";
import { RuleError } from "../../runtime/errors.js";
import { Span, withoutSpan } from "../../values/span.js";
import { encodeUtf8 } from "../../values/utf8.js";
import type { Value } from "../../values/value.js";
import { charset } from "../string/types.js";
import { inputFormat, noneAsDefault, textOrBytes, toBuffer } from "./parameters.js";

/** Well-formed text stays text: `hash` encodes it without the cost of a Buffer. */
const hashable: Parameter<string | Uint8Array> = {
  type: bytes.type,
  convert: (value, context) =>
    typeof value === "string" && value.isWellFormed() ? value : bytes.convert(value, context),
};

/** Up to this many bytes the kernel is done before a call into OpenSSL has begun. */
const SHORT_TEXT = 256;
const KERNEL_DIGESTS = new Map([
  ["md5", Digest.Md5],
  ["sha1", Digest.Sha1],
  ["sha256", Digest.Sha256],
]);

const digestible: Parameter<Span | string | Uint8Array> = {
  type: bytes.type,
  takesSpan: true,
  convert: (value, context) => (value instanceof Span ? value : hashable.convert(value, context)),
};

function digestOf(algorithm: string, value: Span | string | Uint8Array, format: "hex" | "buffer"): Value {
  if (!(value instanceof Span)) {
    const isShort = typeof value === "string" && value.length <= SHORT_TEXT / 3;
    return isShort
      ? withScratch(() => withoutSpan(digestOf(algorithm, Span.of(value), format)))
      : hash(algorithm, value, format);
  }
  const { start, end, kind } = value;
  if (kind & Kind.Surrogates) return hash(algorithm, encodeUtf8(value.text()), format);
  const digest = format === "hex" && end - start <= SHORT_TEXT ? KERNEL_DIGESTS.get(algorithm) : undefined;
  if (digest === undefined) return hash(algorithm, kernel.bytes.subarray(start, end), format);
  const digits = kernel.call.hexDigest(digest, start, end);
  return new Span(digits, arenaMark(), Kind.Text);
}

export const md5Encoding = expression({
  name: "md5_encoding",
  summary: "The MD5 digest, as hexadecimal digits or as bytes.",
  params: { value: digestible, format: optional(oneOf("hex", "binary"), "hex") },
  givesSpan: true,
  conceals: true,
  returns: ({ format }) => (format.converted === "hex" ? "text" : undefined),
  examples: [{ code: 'md5_encoding(v("user"))', record: { user: "abc" }, gives: "900150983cd24fb0d6963f7d28e17f72" }],
  run: ({ value, format }) => digestOf("md5", value, format === "hex" ? "hex" : "buffer"),
});

const SHA_VARIANTS = { SHA1: "sha1", SHA224: "sha224", SHA256: "sha256", SHA384: "sha384", SHA512: "sha512" };

export const sha1Encoding = expression({
  name: "sha1_encoding",
  summary: "A SHA-1 or SHA-2 digest, as hexadecimal digits.",
  params: { value: digestible, format: noneAsDefault(optional(choiceOf(SHA_VARIANTS), "SHA1")) },
  givesSpan: true,
  returns: "text",
  conceals: true,
  examples: [
    { code: 'sha1_encoding("abc")', gives: "a9993e364706816aba3e25717850c26c9cd0d89d" },
    { code: 'sha1_encoding("abc", "SHA224")', gives: "23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7" },
  ],
  run: ({ value, format }) => digestOf(format, value, "hex"),
});

export const hmacEncoding = expression({
  name: "hmac_encoding",
  summary: "The HMAC of a value under a secret key, as hexadecimal digits.",
  details:
    "Equal values give equal results, so records can still be joined on them, and without the key nobody can find a " +
    "value by trying likely ones. An empty key is refused, since it is usually a parameter that was not set.",
  isExtension: true,
  params: {
    value: perRecord(hashable),
    key: { ...textOrBytes, isSecret: true },
    algorithm: optional(choiceOf({ MD5: "md5", ...SHA_VARIANTS }), "SHA256"),
  },
  returns: "text",
  conceals: true,
  check({ value, key }, checker) {
    if (value.text === undefined || key.field === undefined) return;
    checker.warn("swappedArguments", key, "the value comes first, so this field is taken for the key", "swap the two");
  },
  examples: [
    {
      code: 'hmac_encoding(v("user"), "${salt}")',
      params: { salt: "pepper" },
      record: { user: "ana" },
      gives: "183f1b7f1a0b94d73faf58e3ef2987fe9078ea00f681768222643c880ba7e448",
    },
  ],
  prepare({ key, algorithm }) {
    if (key.length === 0) throw new RuleError("the key is empty");
    const secret = createSecretKey(toBuffer(key));
    return ({ value }) => createHmac(algorithm, secret).update(value).digest("hex");
  },
});

export const crc32Encoding = expression({
  name: "crc32_encoding",
  summary: "The CRC-32 checksum, as an unsigned integer.",
  params: { data: textOrBytes, input_format: optional(inputFormat, "raw"), input_encoding: optional(charset, "utf-8") },
  returns: "number",
  examples: [{ code: 'crc32_encoding("abc")', gives: "891568578" }],
  run: ({ data, input_format, input_encoding }) => crc32(input_format(data, input_encoding)),
});
