import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { Recorder } from "#dist/recordings/recorder.js";
import { loadConfig } from "#dist/config/load.js";
import { startRoundTrip } from "../../sidecar/round-trip.js";
import { loglathe, parseLines } from "../../support/cli.js";
import { WIRES } from "../../support/codecs.js";
import { folderWith } from "../../support/folder.js";
import { rawClient } from "../../support/grpc.js";
import { readRecording, ROOMY } from "../../support/recordings.js";
import { delimited } from "../../support/wire/protobuf.js";
import { pathOf, readReply } from "../../support/wire/redpanda.js";
import { KINDS, startEveryProtocol } from "./traffic.js";

const RULES = `e_drop(v("n") == "0")
e_set("half", op_div_floor(ct_int(v("n")), 2))
e_if(v("tags"), e_split("tags"))
e_if(v("n") == "4", e_output("audit"))`;
const RECORDS = [{ n: 0 }, { n: 2, tags: "a,b", user: { name: "李" } }, { n: 4, ok: true }, { n: "x" }];
const STOPPED = "the recording has stopped, and the traffic goes on";

const withoutProtocolData = (record) =>
  Object.fromEntries(
    Object.entries(record).filter(([name]) => !/^__(time|observed_time|scope|topic__|tag__:)/.test(name)),
  );

t.test("a batch of each protocol gives on replay what it gave live", async (t) => {
  const config = { rules_file: "rules.dsl", record: { directory: "recording" } };
  const { sidecar, delivered, addressOf, sender } = await startEveryProtocol(t, config, {
    files: { "rules.dsl": RULES },
  });
  const before = Date.now();
  const requests = KINDS.map(([, codec]) => WIRES[codec].buildRequest(RECORDS));
  const reply = await rawClient(t, addressOf("processor")).call(pathOf("ProcessBatch"), requests[0]);
  const answered = readReply(reply).messages.map(({ structured, metadata = {} }) => ({
    ...structured,
    ...(metadata.loglathe_output && { __output__: metadata.loglathe_output }),
    ...(metadata.loglathe_error && { __error__: metadata.loglathe_error }),
  }));
  for (const [index, [protocol, codec]] of [...KINDS.entries()].slice(1)) {
    await sender.send({ protocol, codec, request: requests[index] });
  }
  const relayed = delivered.splice(0);
  t.same([answered.length, relayed.length], [4, 20]);
  await sidecar.untilMetric("loglathe_batches_recorded_total", (count) => count === 6);

  const { batches } = await readRecording(join(sidecar.folder, "recording"));
  t.same(
    batches.map(({ protocol, codec }) => [protocol, codec]),
    KINDS,
  );
  t.same(
    batches.slice(0, 5).map(({ request }) => request),
    requests.slice(0, 5),
    "byte for byte",
  );
  t.ok(batches.every(({ arrivedAt }) => arrivedAt >= before && arrivedAt <= Date.now()));

  const replayed = await loglathe(["replay", "rules.dsl", "recording"], sidecar.folder);
  t.strictSame(parseLines(replayed.stdout).map(withoutProtocolData), [...answered, ...relayed]);
  t.match(replayed.stderr, "24 in, 24 out, 6 dropped, 6 failed");

  const targets = KINDS.flatMap(([protocol]) => ["--to", `${protocol}=${addressOf(protocol)}`]);
  const sent = await loglathe(["replay", "recording", ...targets], sidecar.folder);
  t.same([sent.status, sent.stderr], [0, "6 batches taken, 0 refused\n"]);
  t.strictSame([parseLines(sent.stdout), delivered], [answered, relayed], "and so it does when it is sent again");

  const secrets = delimited(6, delimited(1, delimited(1, Buffer.from("key")), delimited(2, Buffer.from("hunter2"))));
  const withSecret = delimited(1, delimited(1, delimited(4, secrets)));
  await sender.send({ protocol: "vector", codec: "vector", request: withSecret });
  await sender.send({ protocol: "vector", codec: "vector", request: withSecret.subarray(0, -1) });
  t.equal((await sidecar.metrics())['loglathe_batches_unrecorded_total{cause="malformed"}'], 1);
  t.equal(await sidecar.stop(), 0);
  const directory = join(sidecar.folder, "recording");
  t.equal((await readRecording(directory)).batches.length, 13, "a shutdown writes what is waiting");
  t.notMatch(
    readdirSync(directory)
      .map((name) => readFileSync(join(directory, name), "latin1"))
      .join(),
    "hunter2",
  );
});

t.test("a second sidecar leaves a folder that is in use alone, until the first has ended", async (t) => {
  const record = { directory: folderWith(t), max_age: "1h" };
  const first = await startRoundTrip(t, { rules: "# none", record });
  await first.through({ a: "first" });
  await first.sidecar.untilMetric("loglathe_batches_recorded_total", (count) => count === 1);
  const { sidecar, config, through } = await startRoundTrip(t, { rules: "# none", record });
  t.match(await sidecar.logged(STOPPED), { reason: `process ${first.sidecar.child.pid} on` });
  t.same(await through({ a: "meanwhile" }), { a: "meanwhile" });
  await first.sidecar.stop();
  sidecar.configure({ ...config, record: { ...record, max_age: "2h" } });
  await sidecar.reload();
  await through({ a: "second" });
  await sidecar.stop();
  const { batches, losses } = await readRecording(record.directory);
  t.same([batches.map(({ request }) => /first|meanwhile|second/.exec(request)[0]), losses], [["first", "second"], []]);
});

t.test("a reload starts and ends the recording", async (t) => {
  const { sidecar, config, through } = await startRoundTrip(t, { rules: "# none" });
  const reloadWith = (keys) => (sidecar.configure({ ...config, ...keys }), sidecar.reload());
  await through({ a: "before" });
  await reloadWith({ record: { directory: "recording" } });
  await through({ a: "during" });
  t.equal((await sidecar.metrics()).loglathe_recording, 1);
  await reloadWith({});
  await through({ a: "after" });
  t.equal((await sidecar.metrics()).loglathe_recording, 0);
  await sidecar.stop();
  const { batches } = await readRecording(join(sidecar.folder, "recording"));
  t.same(
    batches.map(({ request }) => /before|during|after/.exec(request)[0]),
    ["during"],
  );
});

/** A small tmpfs where one can be mounted, else a limit on the size of files. `fill` gives the way to make room. */
function smallDisk(t) {
  const folder = folderWith(t);
  if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=256k", "tmpfs", folder]).status === 0) {
    t.teardown(() => execFileSync("umount", ["--lazy", folder]));
    const fill = () => {
      t.throws(() => writeFileSync(join(folder, "ballast"), Buffer.alloc(512 * 1024)), { code: "ENOSPC" });
      return () => rmSync(join(folder, "ballast"));
    };
    return { folder, code: "ENOSPC", fill };
  }
  if (spawnSync("prlimit", ["--version"]).status !== 0) return undefined;
  const limit = (pid, bytes) => execFileSync("prlimit", [`--pid=${pid}`, `--fsize=${bytes}:`]);
  return { folder, code: "EFBIG", fill: (pid) => (limit(pid, 4096), () => limit(pid, "unlimited")) };
}

t.test("a full disk stops the recording and not the traffic, until there is room", async (t) => {
  const disk = smallDisk(t);
  if (!disk) return t.pass("needs mount or prlimit", { skip: true });
  t.comment(`the disk answers ${disk.code}`);
  const record = { directory: join(disk.folder, "recording"), max_age: "1h" };
  const { sidecar, config, through } = await startRoundTrip(t, { rules: "# none", record });
  await through({ a: "first" });
  await sidecar.untilMetric("loglathe_batches_recorded_total", (count) => count === 1);
  const makeRoom = disk.fill(sidecar.child.pid);
  const large = { a: "x".repeat(10_000) };
  t.same(await through(large), large);
  t.has(await sidecar.logged(STOPPED), { level: "error", cause: "disk_error", code: disk.code });
  t.same(await through(large), large);
  await sidecar.untilMetric('loglathe_batches_unrecorded_total{cause="disk_error"}', (count) => count === 2);
  t.has(await sidecar.metrics(), { loglathe_recording: 0, loglathe_ready: 1 });

  makeRoom();
  // Other caps spare the test the wait for the next attempt.
  sidecar.configure({ ...config, record: { ...record, max_age: "2h" } });
  await sidecar.reload();
  await through({ a: "last" });
  await sidecar.logged("the recording goes on");
  t.equal((await sidecar.metrics()).loglathe_recording, 1);
  const { batches, losses } = await readRecording(record.directory);
  t.same(
    batches.map(({ request }) => /first|x{9}|last/.exec(request)[0]),
    ["first", "last"],
  );
  t.match(losses[0], "no whole batch");
});

function startRecorder(t, options) {
  const events = [];
  const recorder = new Recorder({
    onRecorded: (count) => events.push(`recorded ${count}`),
    onSkipped: (count, cause) => events.push(`skipped ${count} ${cause}`),
    onStopped: (cause) => events.push(`stopped ${cause}`),
    onResumed: () => events.push("resumed"),
  });
  t.teardown(() => recorder.configure(undefined));
  const idle = () => recorder.configure({ ...ROOMY, ...options });
  return { events, idle, record: (bytes) => recorder.record("forward", "forward", [Buffer.alloc(bytes)]) };
}

t.test("a disk that is behind costs batches, not memory", async (t) => {
  const { events, idle, record } = startRecorder(t, { directory: folderWith(t), maxBytes: 200_000_000 });
  await idle();
  // No write can finish while this loop runs.
  for (const bytes of [15e6, 15e6, 15e6, 1]) record(bytes);
  await idle();
  t.same(events, [
    "stopped slow_disk",
    "skipped 1 slow_disk",
    "skipped 1 slow_disk",
    "recorded 1",
    "recorded 1",
    "resumed",
  ]);
});

t.test("a folder that cannot be had, or is deleted, is tried again", async (t) => {
  const folder = folderWith(t, { taken: "a file" });
  const directory = join(folder, "taken", "recording");
  const { events, idle, record } = startRecorder(t, { directory, maxBytes: 1000, maxAgeMilliseconds: 400 });
  await idle();
  record(10);
  for (const doomed of [join(folder, "taken"), directory]) {
    rmSync(doomed, { recursive: true });
    while (!existsSync(directory)) await sleep(10);
    await idle();
  }
  record(1000);
  record(10);
  await idle();
  t.same(events, ["stopped disk_error", "skipped 1 disk_error", "skipped 1 too_large", "recorded 1", "resumed"]);
});

t.test("the keys of record", async (t) => {
  const load = (record) => {
    const folder = folderWith(t, {
      "a.yaml": `rules: "#"\nlisteners: [{ protocol: processor, listen: 0 }]\n${record}`,
    });
    return loadConfig(join(folder, "a.yaml")).record;
  };
  t.equal(load(""), undefined);
  t.match(load("record: { directory: here }"), {
    directory: /^\/.+\/here$/,
    maxBytes: 2 ** 30,
    maxAgeMilliseconds: 864e5,
  });
  t.has(load("record: { directory: a, max_bytes: 2MB, max_age: 30d }"), {
    maxBytes: 2e6,
    maxAgeMilliseconds: 30 * 864e5,
  });
  t.throws(
    () => load("record: { max_age: 1ms }"),
    /:3: .*max_age must be at least 1s\n.*:3: .*needs the key directory/,
  );
});
