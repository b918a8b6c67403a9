import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { Checkpoint } from "#dist/recordings/checkpoint.js";
import { describeChange, diffRecords, parseRecords } from "#dist/recordings/diff.js";
import { Recording } from "#dist/recordings/recording.js";
import { toNdjson } from "#dist/formats/json/shown.js";
import { recordsOf } from "#dist/recordings/records.js";
import { replayBatch } from "#dist/recordings/replay.js";
import { loglathe, MAIN, parseLines } from "../../support/cli.js";
import { passRecords, WIRES } from "../../support/codecs.js";
import { folderWith } from "../../support/folder.js";
import { batchAt, FIXTURE, readRecording, START, writeRecording } from "../../support/recordings.js";
import { startSidecar } from "../../support/sidecar.js";
import { buildRequest } from "../../support/wire/redpanda.js";
import { KINDS } from "./traffic.js";

const numbersIn = (stdout) => parseLines(stdout).map(({ n }) => n);

async function setUp(t, batches, files) {
  const folder = folderWith(t, { "none.dsl": "# none", ...files });
  const directory = await writeRecording(t, batches, { directory: join(folder, "recording") });
  const position = () => JSON.parse(readFileSync(join(folder, "position"), "utf8"));
  return { folder, directory, position, replay: (...args) => loglathe(["replay", ...args], folder) };
}

// The fixtures stand for the files that users have kept: they are never made anew.
t.test("a recording and a checkpoint of version 1 open whole", async (t) => {
  const { batches, losses } = await readRecording(FIXTURE);
  t.same(losses, []);
  t.same(
    batches.map(({ sequence, protocol, codec }) => [sequence, protocol, codec]),
    KINDS.map((kind, at) => [at, ...kind]),
  );
  const records = await Promise.all(batches.map((batch) => recordsOf(batch, t.fail)));
  const shownThen = String(toNdjson(records.flat())).replace(
    /"__(time_ns_part|observed_time|scope_name)__":"\w+",/g,
    "",
  );
  t.equal(shownThen, readFileSync(`${FIXTURE}.ndjson`, "utf8"));
  const checkpoint = new Checkpoint(join(FIXTURE, "../checkpoint-v1.json"));
  t.same(await checkpoint.resume(await Recording.open(FIXTURE)), { nextSequence: 6, lastArrival: 1797739982646 });
});

t.test(
  "replay shows protocol data and marks, runs at the time of arrival, and passes over what was refused",
  async (t) => {
    const rules = 'e_set("__topic__", v("topic"), "at", dt_currentstamp())\ne_set("__time__", v("time"))';
    const records = [{ topic: "audit" }, { time: "soon" }];
    const malformed = { ...batchAt(1), request: Buffer.from("?") };
    const { replay } = await setUp(t, [batchAt(0), malformed, batchAt(2, records)], { "rules.dsl": rules });
    const { stdout, stderr, status } = await replay("rules.dsl", "recording", "--from", "after-sequence:0");
    const [changed, failed, ...more] = parseLines(stdout);
    t.strictSame(changed, {
      __time__: "1700000000",
      __time_ns_part__: "123456789",
      __topic__: "audit",
      topic: "audit",
      at: String(START / 1000 + 2),
    });
    t.match(failed, { __topic__: "app", time: "soon", __error__: /must be Unix seconds.*line 2/ });
    t.same([more, status], [[], 0]);
    t.match(stderr, /batch 1 is left out: .*2 in, 2 out, 0 dropped, 1 failed/s);
  },
);

t.test("Vector's timestamp is shown as it leaves", async (t) => {
  const records = [{ timestamp: new Date(1_700_000_000_123), a: 1 }];
  const batch = { codec: "vector", request: WIRES.vector.buildRequest(records) };
  for (const rules of ['e_set("__time__", "5.25")', 'e_keep_fields("a")', 'e_drop_fields("__time__")']) {
    const [shown] = parseLines(String(toNdjson((await replayBatch(new Engine(rules), batch, t.fail)).records)));
    const [live] = await passRecords("vector", rules, records);
    t.equal(shown.timestamp, live.timestamp?.toJSON(), rules);
  }
});

t.test("wrong usage is told from a file's fault", async (t) => {
  const { replay } = await setUp(t, [batchAt(0)]);
  t.match(await replay("none.dsl", "recording", "--from", "at-sequence:2"), { status: 2, stderr: /from 0 to 1/ });
  t.match(await replay("recording", "--to", "vector=6000"), { status: 2, stderr: /add --to forward=ADDRESS/ });
  t.match(await replay("none.dsl", "absent"), { status: 1, stderr: /cannot read absent/ });
});

t.test("--follow with --checkpoint gives each batch once across a restart", async (t) => {
  const { folder, directory, replay, position } = await setUp(t, [batchAt(0), batchAt(1)]);
  const flags = ["none.dsl", "recording", "--checkpoint", "position", "--from", "latest"];
  t.equal((await replay(...flags)).stdout, "");
  await writeRecording(t, [batchAt(2)], { directory });

  const child = spawn(process.execPath, [MAIN, "replay", ...flags, "--follow"], { cwd: folder });
  t.teardown(() => child.kill("SIGKILL"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  t.same(numbersIn((await lines.next()).value), [2]);
  await writeRecording(t, [batchAt(3)], { directory });
  t.same(numbersIn((await lines.next()).value), [3]);
  child.kill("SIGTERM");
  t.same(await once(child, "exit"), [0, null]);
  t.same(position(), { version: 1, next_sequence: 4, last_arrival: START + 3000 });

  await writeRecording(t, [batchAt(4)], { directory });
  t.same(numbersIn((await replay(...flags)).stdout), [4]);
});

t.test("the checkpoint does not pass output that nobody has read", async (t) => {
  const { folder, position } = await setUp(t, [batchAt(0, [{ text: "x".repeat(4_000_000) }]), batchAt(1)]);
  const flags = ["none.dsl", "recording", "--checkpoint", "position"];
  const child = spawn(process.execPath, [MAIN, "replay", ...flags], { cwd: folder });
  await once(child.stdout, "readable");
  child.stdout.destroy();
  await once(child, "exit");
  t.equal(position().next_sequence, 0);
});

t.test("a checkpoint that does not fit is refused", async (t) => {
  const directory = await writeRecording(t, [batchAt(0), batchAt(50), batchAt(51)], { maxAgeMilliseconds: 40_000 });
  const [recording, path] = [await Recording.open(directory), join(folderWith(t), "position")];
  for (const [text, message] of [
    ['{"version":1,"next_sequence":0}', /is at batch 0, but those before 1 have expired/],
    ['{"version":1,"next_sequence":4}', /another recording/],
    ['{"version":1,"next_sequence":2,"last_arrival":5}', /another recording/],
    ['{"version":2}', /is of version 2/],
    ['{"version":1,"next_sequence":"2"}', /is not a checkpoint/],
    ["", /is not a checkpoint/],
  ]) {
    writeFileSync(path, text);
    await t.rejects(new Checkpoint(path).resume(recording), message);
  }
  const unwritable = new Checkpoint(join(path, "below"));
  unwritable.advance({ nextSequence: 1 });
  await t.rejects(unwritable.saved(), /cannot write/);
});

t.test("--to keeps its place at a batch that is not taken", async (t) => {
  const batch = { ...batchAt(0), protocol: "processor", codec: "redpanda", request: buildRequest([{ n: 1 }]) };
  const { replay, position } = await setUp(t, [batch], { token: "open\n" });
  const listeners = [{ protocol: "processor", listen: 0, token: "open" }];
  const { address } = await startSidecar(t, { rules: 'e_set("by", "sidecar")', listeners });
  const flags = ["none.dsl", "recording", "--to", address, "--checkpoint", "position"];
  t.match(await replay(...flags), { status: 1, stderr: /batch 0 \(processor, to .*\) was not taken: .*token/ });
  t.equal(position().next_sequence, 0);
  t.has(await replay(...flags, "--token-file", "token"), { status: 0, stdout: '{"n":1,"by":"sidecar"}\n' });
  t.equal(position().next_sequence, 1);
});

t.test("--to speaks mutual TLS", { skip: spawnSync("openssl", ["version"]).error && "needs openssl" }, async (t) => {
  const batch = { ...batchAt(0), protocol: "processor", codec: "redpanda", request: buildRequest([{ n: 1 }]) };
  const { folder, replay } = await setUp(t, [batch]);
  const words =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key -out cert";
  execFileSync("openssl", words.split(" "), { cwd: folder, stdio: "ignore" });
  const tls = { cert_file: "cert", key_file: "key", ca_file: "cert" };
  const { address } = await startSidecar(
    t,
    { rules: "#", listeners: [{ protocol: "processor", listen: 0, tls }] },
    { folder },
  );
  const flags = ["--ca-file", "cert", "--cert-file", "cert", "--key-file", "key"];
  const sent = await replay("recording", "--to", address.replace("127.0.0.1", "localhost"), ...flags);
  t.has(sent, { status: 0, stdout: '{"n":1}\n' });
});

t.test("--diff shows each change, and the totals", async (t) => {
  const records = [{ n: 0 }, { n: 1, user: { name: "ann" } }, { n: 2 }, { n: 3 }, { n: "x" }];
  const { replay } = await setUp(t, [batchAt(0, records)], {
    "old.dsl": 'e_drop(ct_int(v("n")) == 0)',
    "new.dsl": '\ne_drop(ct_int(v("n")) == 2)\ne_if(v("user"), e_set("user.name", "***", "masked", "yes"))',
  });
  const { stdout, status } = await replay("new.dsl", "recording", "--diff", "old.dsl");
  t.equal(status, 0);
  t.equal(
    stdout,
    `batch 0, record 0: newly kept
  + {"__time__":"1700000000","__time_ns_part__":"123456789","__topic__":"app","n":0}

batch 0, record 1: changed
  - user.name: "ann"
  + user.name: "***"
  + masked: "yes"

batch 0, record 2: newly dropped
  - {"__time__":"1700000000","__time_ns_part__":"123456789","__topic__":"app","n":2}

5 records: 2 the same, 1 changed, 1 newly dropped, 1 newly kept

    added  removed  changed  field
        0        0        1  user.name
        1        0        0  masked
`,
  );
});

t.test("the diff of records", async (t) => {
  const diff = (...sides) =>
    diffRecords(...sides.map((side) => parseRecords(Buffer.from(side.replaceAll(" ", "\n"))))).flatMap(describeChange);
  t.same(diff('{"a":1,"b":[NaN]}', '{"b":[NaN],"a":1}'), [], "the order of fields does not count");
  t.same(diff('{"a":1,"b":null}', '{"a":1.0}'), ["- a: 1", "+ a: 1.0", "- b: null"]);
  t.same(diff('{"a":9007199254740993}', '{"a":9007199254740992}'), ["- a: 9007199254740993", "+ a: 9007199254740992"]);
  t.same(diff('{"a":1} {"a":2} {"a":3}', '{"a":2} {"a":3}'), ['- {"a":1}'], "a missing record shifts nothing");
  t.same(diff('{"a":2,"b":1}', '{"a":1} {"a":2,"b":2}'), ['+ {"a":1}', "- b: 1", "+ b: 2"]);
  const [huge, other] = ["8", "9"].map((digit) => `{"a":${digit.repeat(5000)}}`);
  t.same([diff(huge, huge).length, diff(huge, other).length], [0, 2], "a record over a limit is compared too");
  t.same(diff("{}", '{"\\u001b":"\\u009b"}'), ['+ "\\u001b": "\\u009b"'], "a terminal gets no control characters");
});
