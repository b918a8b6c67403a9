import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import t from "tap";
import { readChunks } from "#dist/formats/files/chunks.js";
import { folderWith } from "../support/folder.js";

async function read(t, contents, encoding, format = "text") {
  const [pieces, warnings] = [[], []];
  const path = join(folderWith(t, { in: contents }), "in");
  for await (const { bytes } of readChunks(path, format, { warn: (message) => warnings.push(message), encoding }))
    pieces.push(Buffer.from(bytes));
  return { text: Buffer.concat(pieces).toString(), bytes: Buffer.concat(pieces), warnings };
}

async function readsAs(t, contents, encoding, expected, format) {
  const { text, warnings } = await read(t, contents, encoding, format);
  t.ok(text === expected, `${encoding}: ${expected.slice(0, 20).trim()}`);
  t.strictSame(warnings, []);
}

await t.test("a file is read in the character set that is named", async (t) => {
  // In the first three, a character ends in the byte of a backslash.
  const samples = {
    shift_jis: "表示",
    big5: "許功",
    GBK: "張乗",
    gb18030: "😀張",
    euc_kr: "오류",
    cp1252: "€ Jürgen",
    cp1251: "Мир",
  };
  for (const [encoding, word] of Object.entries(samples)) {
    const line = `{"user":"${word}"}\n`;
    await readsAs(t, iconv.encode(line, encoding), encoding, line, "ndjson");
  }
  await readsAs(t, gzipSync(iconv.encode("张三\n", "gbk")), "gbk", "张三\n");
  await readsAs(t, iconv.encode("张三\n", "utf-16be"), "utf-16-be", "张三\n");
  await readsAs(t, "张三\n", "utf-8", "张三\n");
});

await t.test("no character is cut between two reads", async (t) => {
  for (const [encoding, unit] of [
    ["gbk", "张三\n"],
    ["gbk", "张"],
    ["gb18030", "😀"],
  ]) {
    const text = `a${unit.repeat(140_000)}z\n`;
    await readsAs(t, iconv.encode(text, encoding), encoding, text);
  }
});

await t.test("a byte-order mark counts for more than the name", async (t) => {
  for (const saved of ["utf-8", "utf-16le"]) await readsAs(t, iconv.encode("\ufeff张三\n", saved), "gbk", "张三\n");
});

await t.test("the wrong name loses nothing, and gets a warning", async (t) => {
  const { bytes, warnings } = await read(t, Buffer.from("a\n\xd5\xc5\xff\n", "latin1"), "gbk");
  t.strictSame(bytes, Buffer.concat([Buffer.from("a\n张"), Buffer.of(0xff, 0x0a)]));
  t.match(warnings, [/^line 2 of .* is not gbk; its bytes are kept/]);
  t.match((await read(t, "Jürgen Müller\n", "cp1252")).warnings, [/looks like UTF-8, but is read as cp1252/]);
  t.match((await read(t, iconv.encode("张三\n", "gbk"))).warnings, [/is not UTF-8.*--encoding$/]);
});

await t.test("a file that changes to or from UTF-16 gets a warning", async (t) => {
  const wide = (text) => Buffer.from(text, "utf16le");
  const narrow = Buffer.from("the service has started\r\nready\r\n");
  for (const appended of ["stopped\r\n", "\ufeffstopped\r\n", "停止\r\n"]) {
    const { warnings } = await read(t, Buffer.concat([narrow, wide(appended)]));
    t.match(warnings, [/^line 3 of .* looks like UTF-16/], appended);
  }
  const { warnings } = await read(t, Buffer.concat([wide("\ufeffstopped\r\n"), narrow]));
  t.match(warnings, [/in starts in UTF-16, but has lines that are not/]);
  await readsAs(t, wide("\ufeff中午不下雨上传\n"), undefined, "中午不下雨上传\n");
  await readsAs(t, "ready\n\0\0\0\0\0\0\0\0a\0b\n", undefined, "ready\n\0\0\0\0\0\0\0\0a\0b\n");
});
