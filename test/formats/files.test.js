import { join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { readChunks } from "#dist/formats/files/chunks.js";
import { JsonSplitter } from "#dist/formats/files/json-splitter.js";
import { transform } from "#dist/formats/transform.js";
import { limitsOf } from "#dist/runtime/limits.js";
import { folderWith } from "../support/folder.js";

const engine = new Engine("");

/** The lines that a run without rules prints. */
async function linesOf(chunks, format, lines = []) {
  for await (const { bytes, origin } of chunks) {
    const options = { origin: { ...origin, file: "in" } };
    const { messages } = await transform(engine, await codecNamed(format), bytes, options);
    for (const message of messages) lines.push(...message.toString("latin1").split("\n").slice(0, -1));
  }
  return lines;
}

function read(contents, format = "ndjson", lines = [], options = {}) {
  return linesOf(readChunks(join(folderWith(t, { in: contents }), "in"), format, options), format, lines);
}

/** Reads JSON from a file, and holds that equal to the same bytes arriving one at a time. */
async function readJson(t, text) {
  function* trickle(bytes, splitter) {
    for (let start = 0, end = 1; end <= bytes.length + 1; end++) {
      const chunk = splitter.split(bytes.subarray(start, end), end > bytes.length);
      start += splitter.position;
      if (chunk) yield chunk;
    }
  }
  const lines = await read(text);
  t.strictSame(await linesOf(trickle(Buffer.from(text), new JsonSplitter("in")), "ndjson"), lines, "byte by byte");
  return lines;
}

const failed = (content, error) => JSON.stringify({ content, __error__: error });
const utf16 = (text) => Buffer.from(text, "utf16le");
const asBytes = (text) => Buffer.from(text).toString("latin1");
const RECORDS = ['{"id":12345678901234567890,"price":1.50}', '{"say":"\\u00e9 é😀 \\" ] }","in":{"list":[1e3,{}]}}'];

t.test("encodings, line ends and gzip", async (t) => {
  const clean = `${RECORDS.join("\n")}\n`;
  const saved = {
    "a byte-order mark": `\ufeff${clean}`,
    "UTF-16LE": utf16(`\ufeff${clean}`),
    "UTF-16BE": utf16(`\ufeff${clean}`).swap16(),
    "UTF-16 without a mark": utf16(clean),
    CRLF: clean.replaceAll("\n", "\r\n"),
    CR: clean.replaceAll("\n", "\r"),
    "blank lines": `\n${clean.replaceAll("\n", "\n\r\n")}`,
    "no last newline": clean.trimEnd(),
    gzip: gzipSync(clean),
    "gzip of UTF-16 with CRLF": gzipSync(utf16(`\ufeff${clean.replaceAll("\n", "\r\n")}`)),
    "joined gzip files": Buffer.concat(RECORDS.map((record) => gzipSync(`${record}\n`))),
  };
  const asText = RECORDS.map((content) => asBytes(JSON.stringify({ content })));
  for (const [name, contents] of Object.entries(saved)) {
    t.strictSame(await read(contents), RECORDS.map(asBytes), name);
    t.strictSame(await read(contents, "text"), asText, `${name}, as text`);
  }
  t.strictSame(await read(""), []);
  t.strictSame(await read("first\n10%\r20%\n", "text"), ['{"content":"first"}', '{"content":"10%\\r20%"}']);
  t.strictSame(await read(Buffer.from('{"a":"caf\xe9"}\n', "latin1")), ['{"a":"caf\xe9"}'], "bytes that are not UTF-8");
});

t.test("a file in a code page gets one warning, however late that shows", async (t) => {
  const file = join(
    folderWith(t, { in: Buffer.from(`${"tea".repeat(200_000)}\ncaf\xe9\n`.repeat(2), "latin1") }),
    "in",
  );
  const warnings = [];
  await linesOf(readChunks(file, "text", { warn: (message) => warnings.push(message) }), "text");
  t.match(warnings, [/^line 2 of .*in is not UTF-8/]);
  t.equal(warnings.length, 1);
});

t.test("other layouts of JSON keep their values byte for byte", async (t) => {
  const pretty = [
    '{\n  "id": 12345678901234567890,\n  "price": 1.50\n}',
    '{\n  "say": "\\u00e9 é😀 \\" ] }",\n  "in": {\n    "list": [\n      1e3,\n      {}\n    ]\n  }\n}',
  ];
  const layouts = [
    `[${RECORDS.join(",")}]`,
    `[\n${RECORDS.join(",\n")}\n]\n`,
    `[\r\n${pretty.join(",\n").replaceAll("\n", "\r\n")}\r\n]\r\n`,
    `[${RECORDS[0]}]\n[${RECORDS[1]}]\n`,
    pretty.join("\n"),
    pretty.join(""),
    RECORDS.join(""),
    RECORDS.join(",\n"),
    `${RECORDS[0]}\n${pretty[1]}\n`,
    `${RECORDS[0]}\n\ufeff${RECORDS[1]}\n`,
  ];
  for (const text of layouts) t.strictSame(await readJson(t, text), RECORDS.map(asBytes), JSON.stringify(text));
  t.strictSame(await readJson(t, "[]\n"), []);
  t.strictSame(await readJson(t, '[1,2]\n[]\n"a"\n'), ["[1,2]", "[]", '"a"']);
});

t.test("a line that only starts like JSON fails alone", async (t) => {
  for (const line of [
    "[INFO] up",
    "[1] 4242",
    '[{"a":1}] sent',
    "{main} up",
    "{",
    "[",
    '{"a":',
    '{"a":[',
    '{"a":"cu',
  ]) {
    const lines = (await readJson(t, `${line}\n{"n":1}\n{"n":2}\n`)).map((text) => JSON.parse(text));
    t.strictSame(
      lines.filter(({ n }) => n),
      [{ n: 1 }, { n: 2 }],
      line,
    );
    t.match(
      lines.filter(({ n }) => !n),
      [{ content: line, __error__: /^line 1 of in/ }],
    );
    t.equal(lines.length, 3);
  }
});

t.test("plain files that were joined lose the byte-order mark of each", async (t) => {
  const joined = "\ufeffa\r\n\ufeff\r\n\ufeffb\r\n\ufeff";
  for (const encoding of ["utf8", "utf16le"])
    t.strictSame(await read(Buffer.from(joined, encoding), "text"), ['{"content":"a"}', '{"content":"b"}'], encoding);
});

t.test("broken JSON loses nothing", async (t) => {
  const fault = (line) => `line ${line} of in: the JSON that starts on line 3 goes wrong on line 4`;
  t.strictSame(await readJson(t, '[\n {"n":1},\n {\n  "n": oops,\n  "in":\n  {"m":1}\n },\n {"n":3}\n]'), [
    '{"n":1}',
    ...[" {", '  "n": oops,', '  "in":', '  {"m":1}', " },"].map((text, index) => failed(text, fault(index + 3))),
    '{"n":3}',
  ]);
  t.strictSame(await readJson(t, '[{"n":1},\n{"n":2},'), [
    '{"n":1}',
    '{"n":2}',
    failed("[", "line 1 of in: the JSON array that opens here is never closed"),
  ]);
  t.match(await readJson(t, '[{"n":1}\n{"n":2}\n'), ['{"n":1}', "opens here breaks off on line 2", '{"n":2}']);
  t.strictSame(await readJson(t, '{"a":1}\n{"a":\n{"a":3}\n'), [
    '{"a":1}',
    failed('{"a":', "line 2 of in: the JSON that starts on line 2 is never closed"),
    '{"a":3}',
  ]);
});

t.test("files of many reads keep their records and line numbers", async (t) => {
  const records = Array.from({ length: 30_000 }, (_, n) => ({ n, text: "some words" }));
  const lines = records.map((record) => JSON.stringify(record));
  const layouts = [lines.join("\n"), JSON.stringify(records), JSON.stringify(records, null, 2)];
  for (const text of layouts) {
    const last = failed("end", `line ${text.split("\n").length + 1} of in is not JSON (at byte 1)`);
    t.ok((await read(`${text}\nend\n`)).join() === [...lines, last].join());
  }
  t.ok((await read(gzipSync(layouts[0]))).join() === lines.join());
  const large = JSON.stringify({ text: "x".repeat(3_000_000) });
  t.ok((await read(`${large}\n{}\n`)).join() === `${large},{}`);
});

t.test("a line over the limit fails in parts that add up to it", async (t) => {
  const limits = limitsOf({ record_bytes: 100_000 });
  const long = `{"text":"${"é".repeat(400_001)}"}`;
  for (const format of ["ndjson", "text"]) {
    const lines = await read(`{}\n${long}\n{}`, format, [], { limits });
    const parts = lines.slice(1, -1).map((line) => JSON.parse(Buffer.from(line, "latin1")));
    t.ok(parts.map(({ content }) => content).join("") === long);
    t.equal(parts[8].__error__, "line 2 of in: the line is over the limit record_bytes (100000); this is part 9 of it");
    t.equal(lines.at(-1), lines[0]);
  }
});

t.test("what is not text is refused by name", async (t) => {
  await t.rejects(readChunks(folderWith(t), "text").next(), /cannot read .*loglathe-.*: it is a folder/);
  await t.rejects(read(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))), /in: it is a binary file/);
  await t.rejects(read("PK\x03\x04rest"), /in: it is a zip archive/);
  t.equal((await read("\0\0\0\0\0\0up\n\x1b[1mbold\x1b[0m\n", "text")).length, 2, "a truncated log is text");

  const before = [];
  const cut = gzipSync("{}\n{}\n{}\n").subarray(0, -4);
  await t.rejects(read(cut, "ndjson", before), /in from line 4 on: its gzip data is damaged/);
  t.strictSame(before, ["{}", "{}", "{}"]);
});
