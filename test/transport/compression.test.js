import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import t from "tap";
import * as compression from "#dist/transport/compression.js";
import { limitsOf } from "#dist/runtime/limits.js";

const inflate = async (encoding, bytes, limits = limitsOf({ request_bytes: 300_000 })) =>
  Buffer.concat(await compression.inflate(encoding, [bytes.subarray(0, 3), bytes.subarray(3)], limits));

/** A zstd frame that does not state its size, of `blocks` times 100,000 letters. */
function zstdOfLetters(blocks) {
  const block = (isLast) => {
    const bytes = Buffer.alloc(4, "a");
    bytes.writeUIntLE((100_000 << 3) | 2 | Number(isLast), 0, 3);
    return bytes;
  };
  return Buffer.concat([
    Buffer.from("28b52ffd0058", "hex"),
    ...Array.from({ length: blocks }, (_, index) => block(index === blocks - 1)),
  ]);
}

const gzipOfLetters = (blocks) => gzipSync(Buffer.alloc(blocks * 100_000, "a"));

for (const [encoding, compress] of Object.entries({ gzip: gzipOfLetters, zstd: zstdOfLetters })) {
  await t.test(encoding, async (t) => {
    const inflated = await inflate(encoding, Buffer.concat([compress(1), compress(2)]));
    t.ok(inflated.equals(Buffer.alloc(300_000, "a")), "several members, up to the limit");
    await t.rejects(inflate(encoding, Buffer.concat([compress(2), compress(2)])), {
      code: "limit",
      message: /request_bytes/,
    });
    for (const damaged of [compress(2).subarray(0, -1), Buffer.from("plain text"), Buffer.alloc(0)]) {
      await t.rejects(inflate(encoding, damaged), { code: "malformed" });
    }
  });
}

await t.test("a damaged zstd block is malformed", async (t) => {
  const bytes = readFileSync(new URL("../fixtures/fluent-bit/otlp-http-zstd.bin", import.meta.url));
  await t.rejects(inflate("zstd", bytes.fill(0xff, 10, 40)), { code: "malformed" });
});

await t.rejects(inflate("snappy", Buffer.alloc(1)), { code: "malformed", message: /use gzip, zstd or none/ });
