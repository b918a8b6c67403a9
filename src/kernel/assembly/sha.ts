// The compression functions of SHA-1 and SHA-256 (FIPS 180-4).
import { startMd5 } from "./md5";

const SCHEDULE = memory.data(80 * 4, 16);
/** The fractions of the square roots and the cube roots of the first primes. */
const SQUARE_ROOTS = memory.data(8 * 4, 16);
const CUBE_ROOTS = memory.data(64 * 4);

export function openSha(): void {
  for (let count = 0, number = 2; count < 64; number++) {
    let divisor = 2;
    while (number % divisor !== 0) divisor++;
    if (divisor < number) continue;
    if (count < 8) store<u32>(SQUARE_ROOTS + count * 4, fractionOf(sqrt<f64>(number)));
    store<u32>(CUBE_ROOTS + count++ * 4, fractionOf(Math.cbrt(number)));
  }
}

export function startSha1(state: usize): void {
  startMd5(state);
  store<u32>(state, 0xc3d2e1f0, 16);
}

export function startSha256(state: usize): void {
  v128.store(state, v128.load(SQUARE_ROOTS));
  v128.store(state, v128.load(SQUARE_ROOTS, 16), 16);
}

export function compressSha1(state: usize, block: usize): void {
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  let e = load<u32>(state, 16);
  for (let step = 0; step < 80; step++) {
    const word =
      step < 16
        ? bswap(load<u32>(block + (step << 2)))
        : rotl(scheduled(step - 3) ^ scheduled(step - 8) ^ scheduled(step - 14) ^ scheduled(step - 16), 1);
    store<u32>(SCHEDULE + (step << 2), word);
    let mixed = (b ^ c ^ d) + (step < 40 ? 0x6ed9eba1 : 0xca62c1d6);
    if (step < 20) mixed = (d ^ (b & (c ^ d))) + 0x5a827999;
    else if (step >= 40 && step < 60) mixed = ((b & c) | (d & (b | c))) + 0x8f1bbcdc;
    const next = rotl(a, 5) + mixed + e + word;
    e = d;
    d = c;
    c = rotl(b, 30);
    b = a;
    a = next;
  }
  v128.store(state, i32x4.add(v128.load(state), i32x4(a, b, c, d)));
  store<u32>(state, load<u32>(state, 16) + e, 16);
}

export function compressSha256(state: usize, block: usize): void {
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  let e = load<u32>(state, 16);
  let f = load<u32>(state, 20);
  let g = load<u32>(state, 24);
  let h = load<u32>(state, 28);
  for (let step = 0; step < 64; step++) {
    const word = step < 16 ? bswap(load<u32>(block + (step << 2))) : extended(step);
    store<u32>(SCHEDULE + (step << 2), word);
    const chosen = (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + (g ^ (e & (f ^ g)));
    const sum = h + load<u32>(CUBE_ROOTS + (step << 2)) + word + chosen;
    const majority = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) | (c & (a | b)));
    h = g;
    g = f;
    f = e;
    e = d + sum;
    d = c;
    c = b;
    b = a;
    a = sum + majority;
  }
  v128.store(state, i32x4.add(v128.load(state), i32x4(a, b, c, d)));
  v128.store(state, i32x4.add(v128.load(state, 16), i32x4(e, f, g, h)), 16);
}

// @inline
function extended(step: i32): u32 {
  const far = scheduled(step - 15);
  const near = scheduled(step - 2);
  const sigmas = (rotr(far, 7) ^ rotr(far, 18) ^ (far >> 3)) + (rotr(near, 17) ^ rotr(near, 19) ^ (near >> 10));
  return scheduled(step - 16) + scheduled(step - 7) + sigmas;
}

// @inline
function scheduled(step: i32): u32 {
  return load<u32>(SCHEDULE + (step << 2));
}

function fractionOf(root: f64): u32 {
  return u32((root - floor(root)) * 4294967296.0);
}
