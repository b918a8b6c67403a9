import { gzipSync, deflateSync } from "node:zlib";
import t from "tap";
import { compareWithCPython, literal } from "./differential.js";
import { call, joined, someBytes, someText } from "./encoding-draws.js";

const prelude = String.raw`
import base64, gzip, hashlib, hmac, html, zlib
from Crypto.Cipher import AES
from Crypto.Util.Padding import pad, unpad
from hashids import Hashids

def raw(value, encoding="utf-8"): return value if isinstance(value, bytes) else value.encode(encoding)
def read(data, format, encoding="utf-8"):
    return raw(data, encoding) if format == "raw" else bytes.fromhex(data) if format == "hex" else base64.b64decode(data)
def write(data, format): return data if format == "raw" else data.hex() if format == "hex" else base64.b64encode(data).decode()

def md5_encoding(value, format): return write(hashlib.md5(raw(value)).digest(), "hex" if format == "hex" else "raw")
def sha1_encoding(value, format): return hashlib.new(format, raw(value)).hexdigest()
def hmac_encoding(value, key, algorithm): return hmac.new(raw(key), raw(value), algorithm).hexdigest()
def crc32_encoding(data, format, encoding): return zlib.crc32(read(data, format, encoding))
def base64_encoding(value, format): return (base64.b64encode if format == "RFC3548" else base64.urlsafe_b64encode)(raw(value))
def base64_decoding(value, format): return base64.b64decode(value) if format == "RFC3548" else base64.urlsafe_b64decode(value + "==")
html_encoding, html_decoding = html.escape, html.unescape
def hashids_encoding(numbers, salt, length): return Hashids(salt, length).encode(*numbers)
def hashids_decoding(hashid, salt, length): return Hashids(salt, length).decode(hashid)
def gzip_compress(data, level, format, encoding): return write(gzip.compress(raw(data, encoding), level, mtime=0), format)
def zlib_compress(data, level, format, encoding): return write(zlib.compress(raw(data, encoding), level), format)
def gzip_decompress(data, format): return gzip.decompress(read(data, format))
def zlib_decompress(data, format): return zlib.decompress(read(data, format))

def cipher(key, mode, iv):
    if mode == "ECB": return AES.new(raw(key), AES.MODE_ECB)
    if mode != "CTR": return AES.new(raw(key), getattr(AES, "MODE_" + mode), iv=iv)
    return AES.new(raw(key), AES.MODE_CTR, **({"nonce": b"", "initial_value": iv} if len(iv) == 16 else {"nonce": iv}))
def aes_encrypt(data, key, mode, style, block, output_format, iv):
    data = pad(raw(data), block or 16, style) if mode in ("CBC", "ECB") else raw(data)
    return write(cipher(key, mode, iv).encrypt(data), output_format)
def aes_decrypt(data, key, mode, style, input_format, iv):
    data = read(data, input_format)
    if mode == "OPENPGP": iv, data = data[:18], data[18:]
    data = cipher(key, mode, iv).decrypt(data)
    return unpad(data, 16, style) if mode in ("CBC", "ECB") else data
`;

const data = (random) => (random.chance(0.3) ? someBytes(random) : someText(random));
const charset = (random) => random.pick(["utf-8", "utf-8", "gb18030", "utf-16", "latin-1"]);
const base64Like = (random) => joined(random, 9, ["QQ", "QUJD", "w6k", "z", "=", "==", "+/", "-_", " ", "\n", "!"]);
const hexLike = (random) => joined(random, 5, ["00", "fF", "7a", "7a", "c3a9", " ", "\n", "4", "g"]);
const salt = (random) => (random.chance(0.3) ? "" : someText(random));
const naturals = (random) => random.some(4, () => BigInt(random.below(1e9)) ** BigInt(random.below(5)));

function reference(random) {
  const number = random.pick([0, 0x70, 0xd7f0, 0xdff0, 0xfdc8, 0xfde0, 0xfff0, 0x1fff0, 0x10fff0]) + random.below(48);
  const name = joined(random, 2, [
    "amp",
    "AMP",
    "lt",
    "not",
    "notin",
    "it",
    "eacute",
    "NotEqualTilde",
    "Afr",
    "frac12",
    "é",
    "#",
  ]);
  return `&${random.pick([`#${number}`, `#x${number.toString(16)}`, `#X${"f".repeat(30)}`, name, name])}${random.pick([";", ";", "", " ", "="])}`;
}

function compressing(name) {
  return (random) => {
    const text = random.some(30, () => someText(random).repeat(random.below(6))).join("");
    return call(name, text, BigInt(random.between(-1, 9)), random.pick(["base64", "hex"]), charset(random));
  };
}

function decompressing(name, compress) {
  return (random) => {
    const member = () => compress(data(random));
    const tails = [
      Buffer.alloc(0),
      Buffer.alloc(3),
      member(),
      Buffer.concat([Buffer.alloc(2), member()]),
      someBytes(random),
    ];
    const whole = Buffer.concat([member(), random.pick(tails)]);
    const format = random.pick(["base64", "hex"]);
    return call(
      name,
      whole.subarray(0, random.chance(0.2) ? random.below(whole.length) : undefined).toString(format),
      format,
    );
  };
}

function aes(random, padBlock) {
  const key = someBytes(random, random.pick([16, 16, 24, 32, 32, 15]));
  const mode = random.pick(["CBC", "ECB", "CFB", "OFB", "CTR", "OPENPGP"]);
  // An iv that ends in ones makes the counter carry.
  const iv = someBytes(random, random.chance(0.8) ? 16 : 8).fill(
    0xff,
    random.pick([4, 8]),
    random.pick([0, undefined]),
  );
  const settings = [key, mode, random.pick(["pkcs7", "x923", "iso7816"])].map(literal).join(", ");
  const format = literal(random.pick(["hex", "base64", "raw"]));
  const encrypted = `aes_encrypt(${literal(data(random))}, ${settings}, ${literal(padBlock)}, output_format=${format}, iv=${literal(iv)})`;
  return { encrypted, decrypted: `aes_decrypt(${encrypted}, ${settings}, ${format}, iv=${literal(iv)})` };
}

await compareWithCPython(t, {
  prelude,
  draws: {
    md5_encoding: (random) => call("md5_encoding", data(random), random.pick(["hex", "binary"])),
    sha1_encoding: (random) => call("sha1_encoding", data(random), `SHA${random.pick([1, 224, 256, 384, 512])}`),
    hmac_encoding: (random) =>
      call(
        "hmac_encoding",
        data(random),
        random.pick([`k${someText(random)}`, someBytes(random, random.between(1, 200))]),
        random.pick(["MD5", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"]),
      ),
    crc32_encoding(random) {
      const [make, format] = random.pick([
        [data, "raw"],
        [hexLike, "hex"],
        [base64Like, "base64"],
      ]);
      return call("crc32_encoding", make(random), format, charset(random));
    },
    base64_encoding: (random) => call("base64_encoding", data(random), random.pick(["RFC3548", "RFC4648"])),
    base64_decoding: (random) => call("base64_decoding", base64Like(random), random.pick(["RFC3548", "RFC4648"])),
    html_encoding: (random) => call("html_encoding", someText(random)),
    html_decoding: (random) => call("html_decoding", random.some(4, () => reference(random)).join("")),
    hashids_encoding: (random) => call("hashids_encoding", naturals(random), salt(random), BigInt(random.below(120))),
    hashids_decoding(random) {
      const settings = `${literal(salt(random))}, ${random.below(40)}`;
      const guess = literal(joined(random, 4, [..."abcfgjMY3-é"]));
      return `hashids_decoding(${random.chance(0.5) ? guess : `hashids_encoding(${literal(naturals(random))}, ${settings})`}, ${settings})`;
    },
    gzip_compress: compressing("gzip_compress"),
    zlib_compress: compressing("zlib_compress"),
    gzip_decompress: decompressing("gzip_decompress", gzipSync),
    zlib_decompress: decompressing("zlib_decompress", deflateSync),
    aes_encrypt: (random) => aes(random, random.pick([null, null, 32n, 8n])).encrypted,
    aes_decrypt: (random) => aes(random, null).decrypted,
  },
});
