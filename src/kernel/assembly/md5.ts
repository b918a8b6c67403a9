// MD5's compression function (RFC 1321).

const SINES = memory.data(64 * 4);

export function openMd5(): void {
  for (let step = 0; step < 64; step++) store<u32>(SINES + step * 4, u32(abs(Math.sin(step + 1)) * 4294967296.0));
}

export function startMd5(state: usize): void {
  store<u64>(state, 0xefcdab8967452301);
  store<u64>(state, 0x1032547698badcfe, 8);
}

export function compressMd5(state: usize, block: usize): void {
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  for (let step = 0; step < 16; step += 4) {
    a = b + rotl(a + term(block, step, step) + (d ^ (b & (c ^ d))), 7);
    d = a + rotl(d + term(block, step + 1, step + 1) + (c ^ (a & (b ^ c))), 12);
    c = d + rotl(c + term(block, step + 2, step + 2) + (b ^ (d & (a ^ b))), 17);
    b = c + rotl(b + term(block, step + 3, step + 3) + (a ^ (c & (d ^ a))), 22);
  }
  for (let step = 16; step < 32; step += 4) {
    a = b + rotl(a + term(block, step, 5 * step + 1) + (c & ~d) + (b & d), 5);
    d = a + rotl(d + term(block, step + 1, 5 * step + 6) + (b & ~c) + (a & c), 9);
    c = d + rotl(c + term(block, step + 2, 5 * step + 11) + (a & ~b) + (d & b), 14);
    b = c + rotl(b + term(block, step + 3, 5 * step + 16) + (d & ~a) + (c & a), 20);
  }
  for (let step = 32; step < 48; step += 4) {
    a = b + rotl(a + term(block, step, 3 * step + 5) + (c ^ d ^ b), 4);
    d = a + rotl(d + term(block, step + 1, 3 * step + 8) + (b ^ c ^ a), 11);
    c = d + rotl(c + term(block, step + 2, 3 * step + 11) + (a ^ b ^ d), 16);
    b = c + rotl(b + term(block, step + 3, 3 * step + 14) + (d ^ a ^ c), 23);
  }
  for (let step = 48; step < 64; step += 4) {
    a = b + rotl(a + term(block, step, 7 * step) + (c ^ (b | ~d)), 6);
    d = a + rotl(d + term(block, step + 1, 7 * step + 7) + (b ^ (a | ~c)), 10);
    c = d + rotl(c + term(block, step + 2, 7 * step + 14) + (a ^ (d | ~b)), 15);
    b = c + rotl(b + term(block, step + 3, 7 * step + 21) + (d ^ (c | ~a)), 21);
  }
  v128.store(state, i32x4.add(v128.load(state), i32x4(a, b, c, d)));
}

// @inline
function term(block: usize, step: i32, word: i32): u32 {
  return load<u32>(SINES + (step << 2)) + load<u32>(block + ((word & 15) << 2));
}
