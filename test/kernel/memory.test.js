import { spawnSync } from "node:child_process";
import t from "tap";
import { kernel } from "#dist/kernel/kernel.js";
import { Name, Register } from "#dist/kernel/layout.js";
import { withScratch } from "#dist/kernel/lease.js";
import { finishesWithin } from "#dist/runtime/deadline.js";
import { pass, passRecords, WIRES } from "../support/codecs.js";

const MiB = 1024 * 1024;
const memorySize = () => kernel.bytes.length;

t.test("a stream of unique names stays bounded, and the rules' own names hold throughout", async (t) => {
  const records = Array.from({ length: 60_000 }, (_, id) => ({ [`name-${id}`]: 1, id, secret: 1 }));
  await passRecords("ndjson", "", [{}]);
  const before = memorySize();
  const results = await passRecords("ndjson", 'e_drop_fields(r"sec.*")\ne_rename("id", "n")', records);
  t.ok(results.every((record, id) => Object.keys(record).join() === `name-${id},n`));
  const names = (kernel.words[Register.NamesTop] - kernel.words[Register.NamesStart]) / (Name.Size * 4);
  t.ok(names < 25_000, `${names} names are left`);
  t.equal(memorySize(), before);
});

t.test("the memory that a huge request took is given back", async (t) => {
  const before = memorySize();
  let during;
  const now = () => ((during = memorySize()), 0);
  const request = WIRES.ndjson.buildRequest(Array(40).fill({ text: "x".repeat(MiB) }));
  t.equal((await pass("ndjson", 'e_set("at", dt_currentstamp())', request, { now })).counts.out, 40);
  t.ok(during > before + 30 * MiB);
  t.equal(memorySize(), before);
});

t.test("a time-out that strikes while the memory grows leaves it in reach", async (t) => {
  const grow = () => {
    for (let pages = 0; pages < 20_000; pages++) kernel.call.openBlock(Register.InputStart, 1 << 16);
  };
  for (let round = 0; round < 10; round++) {
    withScratch(() => {
      finishesWithin(2, grow);
      t.equal(memorySize(), kernel.call.memory.buffer.byteLength);
    });
    await null;
  }
});

t.test("a record that needs too much of it fails alone", async (t) => {
  const list = (length) => JSON.stringify(Array(length).fill(0));
  const records = [1, 500_000, 2].map((length) => ({ list: list(length) }));
  t.match(await passRecords("ndjson", 'e_json("list")', records, { kernelBytes: 4 * MiB }), [
    { list_0: "0" },
    { list_0: undefined, __error__: /the record needs more than the 4 MiB that one may take/ },
    { list_1: "0" },
  ]);
});

t.test("where WebAssembly cannot start, the message says what to do", async (t) => {
  const run = (before) => {
    const command = `${before} "${process.execPath}" dist/cli/main.js run -e 'e_set("b", 2)'`;
    return spawnSync("sh", ["-c", command], { input: '{"a":1}\n', encoding: "utf8" });
  };
  t.match(run("NODE_OPTIONS=--jitless"), {
    stdout: /^$/,
    stderr: /^(?!.*cannot read).*needs WebAssembly.*without --jitless/m,
  });
  if (process.platform !== "linux") return;
  const cap = "ulimit -v 4000000;";
  const { stdout, stderr } = run(cap);
  if (stdout === "") t.match(stderr, /needs WebAssembly.*ulimit -v.*--disable-wasm-trap-handler/);
  else t.ok(stdout === '{"a":1,"b":"2"}\n' && parseInt(process.versions.node) > 20, "a later Node adapts to the cap");
  t.equal(run(`${cap} NODE_OPTIONS=--disable-wasm-trap-handler`).stdout, '{"a":1,"b":"2"}\n', "and that works");
});
