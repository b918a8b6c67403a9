import { randomBytes } from "node:crypto";
import { RuleError } from "../../../runtime/errors.js";
import { BLOCK, type Direction, type Mode, type Transform } from "./modes.js";
import { pad, type Padding, unpad } from "./padding.js";

export type Cipher = (data: Buffer, iv: Buffer | null) => Buffer;

const NO_IV = Buffer.alloc(0);

/** Without an iv, a random one is drawn for each call and goes before the ciphertext, which is lost without it. */
export function encryptor(key: Buffer, mode: Mode, padding: Padding, padBlock: number): Cipher {
  const transform = checkedTransform(key, mode, "encrypt");
  return (data, iv) => {
    const padded = mode.isPadded ? pad(data, padding, padBlock) : data;
    if (iv || mode.missingIv === "unused") return transform(padded, iv ?? NO_IV);
    const random = randomBytes(BLOCK);
    return mode.missingIv === "embedded"
      ? transform(padded, random)
      : Buffer.concat([random, transform(padded, random)]);
  };
}

/** Without an iv, the data starts with it. */
export function decryptor(key: Buffer, mode: Mode, padding: Padding): Cipher {
  const transform = checkedTransform(key, mode, "decrypt");
  return (data, iv) => {
    const isPrefixed = !iv && mode.missingIv === "prefixed";
    if (isPrefixed && data.length < BLOCK) throw new RuleError("the data is too short to start with an iv");
    const plain = isPrefixed ? transform(data.subarray(BLOCK), data.subarray(0, BLOCK)) : transform(data, iv ?? NO_IV);
    return mode.isPadded ? unpad(plain, padding) : plain;
  };
}

function checkedTransform(key: Buffer, mode: Mode, direction: Direction): Transform {
  if (![16, 24, 32].includes(key.length))
    throw new RuleError(`the key must have 16, 24 or 32 bytes, not ${key.length}`);
  const transform = mode.withKey(key, direction);
  return (data, iv) => {
    if (iv !== NO_IV && !mode.fitsIv(iv.length, direction))
      throw new RuleError(`the iv must have ${BLOCK} bytes, not ${iv.length}`);
    if (mode.isPadded && data.length % BLOCK !== 0)
      throw new RuleError(`this mode takes whole blocks of ${BLOCK} bytes, not ${data.length} bytes`);
    return transform(data, iv);
  };
}
