import type { Family } from "../../language/declaration.js";
import { aesDecrypt, aesEncrypt } from "./aes/index.js";
import { base64Decoding, base64Encoding } from "./base64.js";
import { gzipCompress, gzipDecompress, zlibCompress, zlibDecompress } from "./compression.js";
import { crc32Encoding, hmacEncoding, md5Encoding, sha1Encoding } from "./digests.js";
import { hashidsDecoding, hashidsEncoding } from "./hashids.js";
import { htmlDecoding, htmlEncoding } from "./html.js";
import { jwtDecoding, jwtEncoding } from "./jwt/index.js";
import { protobufDecoding } from "./protobuf/index.js";

export const family: Family = {
  name: "Encoding",
  functions: [
    base64Encoding,
    base64Decoding,
    htmlEncoding,
    htmlDecoding,
    protobufDecoding,
    jwtEncoding,
    jwtDecoding,
    hashidsEncoding,
    hashidsDecoding,
    gzipCompress,
    gzipDecompress,
    zlibCompress,
    zlibDecompress,
    aesEncrypt,
    aesDecrypt,
    md5Encoding,
    sha1Encoding,
    hmacEncoding,
    crc32Encoding,
  ],
};
