// Digests of short text, for which a call into Node's OpenSSL costs several times the work itself.
import { Digest, Register } from "../layout";
import { LANE, reserveArena, set } from "./blocks";
import { copy } from "./bytes";
import { filledWith } from "./lanes";
import { compressMd5, startMd5 } from "./md5";
import { compressSha1, compressSha256, startSha1, startSha256 } from "./sha";

const BLOCK: usize = 64;
const LENGTH_BYTES: usize = 8;
const HEX_DIGITS = memory.data<u32>([0x33323130, 0x37363534, 0x62613938, 0x66656463], 16);
const STATE = memory.data(32, 16);
/** The last bytes with their padding, which can take two blocks. */
const TAIL = memory.data(2 * 64 + 16, 16);

/** Appends the digest of the range to the arena in hex digits, and gives their start. */
export function hexDigest(algorithm: Digest, start: usize, end: usize): usize {
  if (algorithm === Digest.Md5) startMd5(STATE);
  else if (algorithm === Digest.Sha1) startSha1(STATE);
  else startSha256(STATE);
  const bits = u64(end - start) << 3;
  for (; start + BLOCK <= end; start += BLOCK) compress(algorithm, start);

  const padding = copy(TAIL, start, end);
  const tailEnd = TAIL + (end - start < BLOCK - LENGTH_BYTES ? BLOCK : 2 * BLOCK);
  for (let position = padding; position < tailEnd; position += LANE) v128.store(position, i8x16.splat(0));
  store<u8>(padding, 0x80);
  store<u64>(tailEnd - LENGTH_BYTES, algorithm === Digest.Md5 ? bits : bswap(bits));
  for (let block = TAIL; block < tailEnd; block += BLOCK) compress(algorithm, block);
  return writeState(algorithm === Digest.Md5 ? 16 : algorithm === Digest.Sha1 ? 20 : 32, algorithm !== Digest.Md5);
}

function compress(algorithm: Digest, block: usize): void {
  if (algorithm === Digest.Md5) compressMd5(STATE, block);
  else if (algorithm === Digest.Sha1) compressSha1(STATE, block);
  else compressSha256(STATE, block);
}

function writeState(size: usize, isBigEndian: bool): usize {
  const digits = reserveArena(2 * size);
  const spellings = v128.load(HEX_DIGITS);
  for (let offset: usize = 0; offset < size; offset += LANE) {
    let bytes = v128.load(STATE + offset);
    if (isBigEndian) bytes = i8x16.shuffle(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    const high = i8x16.swizzle(spellings, i8x16.shr_u(bytes, 4));
    const low = i8x16.swizzle(spellings, v128.and(bytes, filledWith(15)));
    v128.store(digits + 2 * offset, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(
      digits + 2 * offset,
      i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    );
  }
  set(Register.ArenaTop, digits + 2 * size);
  return digits;
}
