import { expression } from "../../../language/declare.js";
import { optional, perRecord } from "../../../language/parameter.js";
import { bytes, choiceOf } from "../../../language/types.js";
import { asBuffer } from "../../../values/utf8.js";
import { charset } from "../../string/types.js";
import { inputFormat, integerBetween, outputFormat, textOrBytes, toBuffer } from "../parameters.js";
import { decryptor, encryptor } from "./cipher.js";
import { BLOCK, MODES } from "./modes.js";
import { LONGEST_PADDING, PADDINGS } from "./padding.js";

const leading = {
  data: perRecord(textOrBytes),
  key: textOrBytes,
  mode: optional(choiceOf(MODES), "CBC"),
  pad_style: optional(choiceOf(PADDINGS), "pkcs7"),
};
const iv = perRecord(optional(bytes, null));

const params = { key: "0123456789abcdef" };
const CIPHERTEXT = "4964a5afa3021f459cc97c3dd53a1ab5";

export const aesEncrypt = expression({
  name: "aes_encrypt",
  summary: "Text or bytes encrypted with AES, under a key of 16, 24 or 32 bytes.",
  details:
    "Only `CBC` and `ECB` pad. `CFB` feeds back 8 bits. For `CTR`, `iv` is the first counter block or a shorter nonce. " +
    "Without `iv`, each record gets a random one, written before the ciphertext, where `aes_decrypt` finds it.",
  params: {
    ...leading,
    pad_block: optional(integerBetween(1, LONGEST_PADDING), null),
    input_format: optional(inputFormat, "raw"),
    input_encoding: optional(charset, "utf-8"),
    output_format: optional(outputFormat, "hex"),
    iv,
  },
  conceals: true,
  examples: [
    { code: 'aes_encrypt("card 4242", "${key}", iv=b"fedcba9876543210")', params, gives: CIPHERTEXT },
    { code: 'aes_decrypt(aes_encrypt("card 4242", "${key}", "CTR"), "${key}", "CTR")', params, gives: "card 4242" },
  ],
  isVolatile: true,
  prepare({ key, mode, pad_style, pad_block, input_format, input_encoding, output_format }) {
    const encrypt = encryptor(toBuffer(key), mode, pad_style, pad_block ?? BLOCK);
    return ({ data, iv }) => output_format(encrypt(input_format(data, input_encoding), iv && asBuffer(iv)));
  },
});

export const aesDecrypt = expression({
  name: "aes_decrypt",
  summary: "The bytes that AES data stands for, or with `output_encoding` the text.",
  details: "Without `iv`, the data must start with it.",
  params: {
    ...leading,
    input_format: optional(inputFormat, "hex"),
    input_encoding: optional(charset, "utf-8"),
    output_format: optional(outputFormat, "raw"),
    iv,
    output_encoding: optional(charset, null),
  },
  examples: [{ code: `aes_decrypt("${CIPHERTEXT}", "\${key}", iv=b"fedcba9876543210")`, params, gives: "card 4242" }],
  prepare({ key, mode, pad_style, input_format, input_encoding, output_format, output_encoding }) {
    const decrypt = decryptor(toBuffer(key), mode, pad_style);
    return ({ data, iv }) => {
      const plain = output_format(decrypt(input_format(data, input_encoding), iv && asBuffer(iv)));
      return output_encoding && typeof plain !== "string" ? output_encoding.decode(plain) : plain;
    };
  },
});
