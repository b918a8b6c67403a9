import { createCipheriv, createDecipheriv, createSecretKey } from "node:crypto";
import type CryptoJS from "crypto-js";
import { RuleError } from "../../../runtime/errors.js";
import { lazyPackage } from "../../../runtime/lazy.js";

export const BLOCK = 16;

export type Transform = (data: Buffer, iv: Buffer) => Buffer;
export type Direction = "encrypt" | "decrypt";

/** A mode of operation, as PyCryptodome has it by default. */
export interface Mode {
  /** Works on whole blocks, and so needs padding. */
  readonly isPadded: boolean;
  /** The lengths that an iv may have. */
  readonly fitsIv: (length: number, direction: Direction) => boolean;
  /** Where a rule gives no iv: `unused`, or a random one travels before the data, put there by `aes_encrypt` or the `mode`. */
  readonly missingIv: "unused" | "prefixed" | "embedded";
  readonly withKey: (key: Buffer, direction: Direction) => Transform;
}

const cryptoJs = lazyPackage<typeof CryptoJS>("crypto-js");

/** One cipher serves every record: `reset` keeps its key schedule, and reads the iv again. */
function viaCryptoJs(mode: "ECB" | "CBC" | "OFB"): Mode["withKey"] {
  return (key, direction) => {
    const { algo, lib, mode: modes, pad } = cryptoJs();
    const wordArray = (bytes: Buffer) => lib.WordArray.create(toWords(bytes), bytes.length);
    const options = { mode: modes[mode], padding: pad.NoPadding, iv: lib.WordArray.create() };
    const cipher = algo.AES[direction === "encrypt" ? "createEncryptor" : "createDecryptor"](wordArray(key), options);
    return (data, iv) => {
      options.iv.words = toWords(iv);
      cipher.reset();
      return fromWords(cipher.finalize(wordArray(data)).words, data.length);
    };
  };
}

/** crypto-js has no 8-bit feedback, and its counter wraps round at 32 bits. */
function viaNode(mode: "cfb8" | "cfb" | "ctr"): Mode["withKey"] {
  return (key, direction) => {
    const name = `aes-${key.length * 8}-${mode}`;
    const secret = createSecretKey(key);
    const create = direction === "encrypt" ? createCipheriv : createDecipheriv;
    return (data, iv) => create(name, secret, iv).update(data);
  };
}

/** An iv shorter than a block is a nonce, and the counter after it starts at zero. */
const counter: Mode["withKey"] = (key, direction) => {
  const transform = viaNode("ctr")(key, direction);
  return (data, iv) => transform(data, iv.length === BLOCK ? iv : Buffer.concat([iv], BLOCK));
};

const OPENPGP_PREFIX = BLOCK + 2;

/** RFC 4880, 13.9: the iv and its last two bytes again go first, encrypted; their ciphertext starts the feedback. */
const openPgp: Mode["withKey"] = (key, direction) => {
  const encrypt = viaNode("cfb")(key, "encrypt");
  const decrypt = viaNode("cfb")(key, "decrypt");
  const prefixFor = (iv: Buffer) => encrypt(Buffer.concat([iv, iv.subarray(-2)]), Buffer.alloc(BLOCK));
  if (direction === "encrypt") {
    return (data, iv) => {
      const prefix = prefixFor(iv);
      return Buffer.concat([prefix, encrypt(data, prefix.subarray(2))]);
    };
  }
  return (data, iv) => {
    const head = data.subarray(0, OPENPGP_PREFIX);
    const prefix = iv.length === 0 ? head : iv.length === BLOCK ? prefixFor(iv) : iv;
    if (prefix.length < OPENPGP_PREFIX) throw new RuleError("the data is too short to start with an iv");
    return decrypt(head.equals(prefix) ? data.subarray(OPENPGP_PREFIX) : data, prefix.subarray(2));
  };
};

const isBlock = (length: number) => length === BLOCK;

export const MODES = {
  CBC: { isPadded: true, fitsIv: isBlock, missingIv: "prefixed", withKey: viaCryptoJs("CBC") },
  ECB: { isPadded: true, fitsIv: () => true, missingIv: "unused", withKey: viaCryptoJs("ECB") },
  CFB: { isPadded: false, fitsIv: isBlock, missingIv: "prefixed", withKey: viaNode("cfb8") },
  OFB: { isPadded: false, fitsIv: isBlock, missingIv: "prefixed", withKey: viaCryptoJs("OFB") },
  CTR: { isPadded: false, fitsIv: (length) => length <= BLOCK, missingIv: "prefixed", withKey: counter },
  OPENPGP: {
    isPadded: false,
    fitsIv: (length, direction) => isBlock(length) || (direction === "decrypt" && length === OPENPGP_PREFIX),
    missingIv: "embedded",
    withKey: openPgp,
  },
} satisfies Record<string, Mode>;

/** Big-endian, with zeros to fill the last word. */
function toWords(bytes: Buffer): number[] {
  const words: number[] = [];
  for (let start = 0; start < bytes.length; start += 4) {
    let word = 0;
    for (let index = start; index < start + 4; index++) word = (word << 8) | (index < bytes.length ? bytes[index]! : 0);
    words.push(word);
  }
  return words;
}

function fromWords(words: readonly number[], length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  for (let index = 0; index < length; index++) bytes[index] = words[index >> 2]! >>> (24 - 8 * (index & 3));
  return bytes;
}
