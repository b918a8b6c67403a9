import { RuleError } from "../../../runtime/errors.js";

export interface Padding {
  /** The `length` bytes that are added. */
  readonly make: (length: number) => Buffer;
  /** How many bytes the padding at the end of `data` claims to have. */
  readonly lengthIn: (data: Buffer) => number;
}

export const LONGEST_PADDING = 255;

const lastByte = (data: Buffer) => data.at(-1) ?? 0;

export const PADDINGS = {
  pkcs7: { make: (length) => Buffer.alloc(length, length), lengthIn: lastByte },
  x923: { make: (length) => Buffer.alloc(length).fill(length, length - 1), lengthIn: lastByte },
  iso7816: {
    make: (length) => Buffer.alloc(length).fill(0x80, 0, 1),
    lengthIn: (data) => data.length - data.lastIndexOf(0x80),
  },
} satisfies Record<string, Padding>;

export function pad(data: Buffer, padding: Padding, blockSize: number): Buffer {
  return Buffer.concat([data, padding.make(blockSize - (data.length % blockSize))]);
}

/** Takes padding to any block size, since `aes_decrypt` has no `pad_block`. */
export function unpad(data: Buffer, padding: Padding): Buffer {
  const length = padding.lengthIn(data);
  const isInRange = length > 0 && length <= Math.min(data.length, LONGEST_PADDING);
  if (!isInRange || !padding.make(length).equals(data.subarray(-length)))
    throw new RuleError(
      "the decrypted data has no valid padding",
      "are the key, mode, iv and pad_style those of the encryption?",
    );
  return data.subarray(0, -length);
}
