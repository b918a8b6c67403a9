import { gzipSync } from "node:zlib";
import t from "tap";
import { inflate } from "#dist/transport/compression.js";
import { free, freeBuffersOf, ReadQueue } from "#dist/transport/freeing.js";
import { DEFAULT_LIMITS } from "#dist/runtime/limits.js";

const SIZE = 64 * 1024;
const read = (letter) => Buffer.alloc(SIZE, letter);

t.test("a buffer is freed only where the pieces fill it", async (t) => {
  const cases = [
    ["whole", [[0, SIZE]], 0, true],
    [
      "in two",
      [
        [0, 100],
        [100, SIZE],
      ],
      0,
      true,
    ],
    ["one byte before", [[1, SIZE]], 0, false],
    ["one byte behind", [[0, SIZE - 1]], 9, false],
    [
      "frame headers",
      [
        [9, 100],
        [109, SIZE],
      ],
      9,
      true,
    ],
    [
      "a frame of another stream between",
      [
        [9, 100],
        [119, 200],
        [209, SIZE],
      ],
      9,
      false,
    ],
    ["the tail of another stream's frame before", [[10, SIZE]], 9, false],
  ];
  for (const [name, ranges, framingBytes, isFreed] of cases) {
    const buffer = read("a");
    free(
      ranges.map(([start, end]) => buffer.subarray(start, end)),
      framingBytes,
    );
    t.equal(buffer.length, isFreed ? 0 : SIZE, name);
  }
});

t.test("small buffers stay", async (t) => {
  const constant = Buffer.alloc(100, "a");
  free([constant]);
  t.equal(constant.length, 100);
});

t.test("Node's pool stays, which in newer versions is as large as a read", async (t) => {
  Buffer.poolSize = SIZE;
  const neighbour = Buffer.allocUnsafe(SIZE / 4).fill("a");
  t.ok(neighbour.buffer.byteLength >= SIZE);
  const queue = new ReadQueue();
  for (const text of ["two small reads ", "are joined"]) queue.push(Buffer.alloc(text.length, text));
  t.equal(String(queue.take()), "two small reads are joined");
  freeBuffersOf(await inflate("gzip", [gzipSync("a small request")], DEFAULT_LIMITS));
  freeBuffersOf([neighbour]);
  t.equal(neighbour.length, SIZE / 4);
});

t.test("a queue of reads frees each once it is used up, and what was taken stays", async (t) => {
  const reads = [read("a"), read("b")];
  const queue = new ReadQueue();
  for (const piece of reads) queue.push(piece);
  const lengths = () => reads.map(({ length }) => length);
  const first = queue.take(10);
  t.strictSame(lengths(), [SIZE, SIZE]);
  const second = queue.take(SIZE);
  t.strictSame(lengths(), [0, SIZE]);
  const third = queue.take();
  t.strictSame(lengths(), [0, 0]);
  t.ok(Buffer.concat([...first, ...second, ...third]).equals(Buffer.concat([read("a"), read("b")])));
});
