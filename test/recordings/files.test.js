import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import t from "tap";
import { parseCursor } from "#dist/recordings/cursor.js";
import { entryHeader, segmentName } from "#dist/recordings/format.js";
import { isRecording, Recording } from "#dist/recordings/recording.js";
import { RecordingWriter } from "#dist/recordings/writer.js";
import { folderWith } from "../support/folder.js";
import { batchAt, readRecording, ROOMY, START, writeRecording } from "../support/recordings.js";

const seconds = (count, from = 0) => Array.from({ length: count }, (_, index) => from + index);
const batches = (count, from) => seconds(count, from).map((second) => batchAt(second));
const ENTRY = 36 + batchAt(0).request.length;
const firstFile = (directory) => join(directory, segmentName(0));

function edit(path, change) {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}

t.test("batches come back as written, numbered on after a restart, from files of their owner alone", async (t) => {
  const directory = await writeRecording(t, batches(3));
  await writeRecording(t, [], { directory });
  await writeRecording(t, batches(2, 3), { directory });
  const { batches: read, losses } = await readRecording(directory);
  t.strictSame(
    read,
    batches(5).map((batch, sequence) => ({ sequence, ...batch })),
  );
  t.same(losses, []);
  t.same(readdirSync(directory), ["0000000000000000.llrec", "0000000000000003.llrec"]);
  t.same(
    [directory, firstFile(directory)].map((path) => statSync(path).mode & 0o777),
    [0o700, 0o600],
  );
  t.same((await readRecording(join(directory, segmentName(3)))).sequences, [3, 4], "one file is a recording too");
});

t.test("a last entry that is torn anywhere costs only itself", async (t) => {
  const whole = await writeRecording(t, batches(3));
  for (const kept of [1, 4, 35, 36, 37, ENTRY - 1]) {
    const directory = join(folderWith(t), "torn");
    cpSync(whole, directory, { recursive: true });
    truncateSync(firstFile(directory), 16 + 2 * ENTRY + kept);
    await writeRecording(t, batches(1, 3), { directory });
    const { sequences, losses } = await readRecording(directory);
    t.same(sequences, [0, 1, 3]);
    t.match(losses, [`the last ${kept} bytes are no whole batch`, "batch 2 is missing"]);
  }
});

t.test("a segment that a crash left within its header is begun again", async (t) => {
  const directory = await writeRecording(t, batches(1));
  truncateSync(firstFile(directory), 7);
  await writeRecording(t, batches(2), { directory });
  t.has(await readRecording(directory), { sequences: [0, 1], losses: { length: 0 } });
});

t.test("damage costs the entry that it hits", async (t) => {
  for (const [offset, sequences, loss] of [
    [9, [0, 1, 2], "bytes 0 to 15 are damaged"],
    [16 + ENTRY + 5, [0, 2], `bytes ${16 + ENTRY} to ${15 + 2 * ENTRY} are damaged`],
    [16 + ENTRY + 40, [0, 2], "batch 1 is damaged"],
  ]) {
    const directory = await writeRecording(t, batches(3));
    edit(firstFile(directory), (bytes) => (bytes[offset] ^= 0x40));
    const read = await readRecording(directory);
    t.same(read.sequences, sequences);
    t.match(read.losses[0], loss);
  }
});

t.test("an entry that a log quotes is not taken for one", async (t) => {
  const quoted = { ...batchAt(7), sequence: 1 };
  const request = Buffer.concat([entryHeader(quoted, 16), quoted.request]);
  const directory = await writeRecording(t, [batchAt(0), { ...batchAt(1), request }, batchAt(2)]);
  edit(firstFile(directory), (bytes) => (bytes[16 + ENTRY] = 0));
  t.same((await readRecording(directory)).sequences, [0, 2]);
});

t.test("what a later release wrote is named, and never overwritten", async (t) => {
  const directory = await writeRecording(t, batches(2));
  edit(firstFile(directory), (bytes) => {
    bytes[16 + 27] = 1;
    bytes.writeUInt32BE(crc32(bytes.subarray(16, 48), 16), 48);
  });
  t.match(await readRecording(directory), { sequences: [1], losses: [/batch 0 is of a kind that only a later/] });
  edit(firstFile(directory), (bytes) => {
    bytes[11] = 2;
    bytes.writeUInt32BE(crc32(bytes.subarray(0, 12)), 12);
  });
  await t.rejects(readRecording(directory), /is of format version 2/);
  await t.rejects(writeRecording(t, batches(1), { directory }), /is of format version 2/);
});

t.test("what is no recording is refused", async (t) => {
  const folder = folderWith(t, { "a.ndjson": "{}\n" });
  await t.rejects(Recording.open(folder), /is not a recording/);
  await t.rejects(Recording.open(join(folder, "a.ndjson")), /is neither/);
  await t.rejects(Recording.open(join(folder, "absent")), /cannot read .*absent: no such file/);
  t.notOk(await isRecording(join(folder, "a.ndjson")));
});

t.test("the cap on size holds after every write, and removes the oldest batches", async (t) => {
  const options = { ...ROOMY, directory: folderWith(t), maxBytes: 2000 };
  const writer = await RecordingWriter.open(options, START);
  let most = 0;
  for (const second of seconds(60)) {
    await writer.append([batchAt(second, [{ text: "x".repeat(second === 30 ? 1500 : 10) }])]);
    const sizes = readdirSync(options.directory).map((name) => statSync(join(options.directory, name)).size);
    most = Math.max(
      most,
      sizes.reduce((sum, size) => sum + size),
    );
  }
  await writer.close();
  t.ok(most > 1750 && most <= 2000, `at most ${most} bytes`);
  const { sequences, losses } = await readRecording(options.directory);
  t.same([sequences, losses], [seconds(60 - sequences[0], sequences[0]), []]);
});

t.test("the cap on age holds without traffic, and the numbers outlive every batch", async (t) => {
  const options = { ...ROOMY, directory: folderWith(t), maxAgeMilliseconds: 16_000 };
  const writer = await RecordingWriter.open(options, START);
  for (const batch of batches(30)) await writer.append([batch]);
  await writer.expire(START + 30_000);
  t.same((await readRecording(options.directory)).sequences, seconds(16, 14));
  await writer.expire(START + 50_000);
  await writer.close();
  t.same((await readRecording(options.directory)).sequences, []);
  await writeRecording(t, [batchAt(60)], options);
  t.same((await readRecording(options.directory)).sequences, [30]);
});

t.test("the cursors, on the range [10, 20]", async (t) => {
  const directory = await writeRecording(t, batches(10));
  await writeRecording(t, batches(5, 10), { directory });
  await writeRecording(t, batches(5, 15), { directory, maxAgeMilliseconds: 14_000 });
  const recording = await Recording.open(directory);
  t.same(await recording.range(), { first: 10, next: 20 });
  const at = (offset) => `at-timestamp:${START + offset}`;
  const starts = {
    "trim-horizon": 10,
    latest: 20,
    "at-sequence:10": 10,
    "at-sequence:17": 17,
    "at-sequence:20": 20,
    "after-sequence:9": 10,
    "after-sequence:14": 15,
    "after-sequence:19": 20,
    [at(10_000)]: 10,
    [at(10_001)]: 11,
    [at(14_500)]: 15,
    [at(19_000)]: 19,
    [at(19_001)]: 20,
    "at-timestamp:2026-03-14T17:30:16+08:00": 16,
  };
  for (const [cursor, start] of Object.entries(starts)) {
    t.same((await readRecording(directory, parseCursor(cursor))).sequences, seconds(20 - start, start), cursor);
  }
  const refusals = {
    "at-sequence:9": /from 10 to 20/,
    "at-sequence:21": /from 10 to 20/,
    "after-sequence:8": /from 9 to 19/,
    "after-sequence:20": /from 9 to 19/,
    [at(9999)]: /begins at 1773480610000 \(2026-03-14T09:30:10.000Z\)/,
  };
  for (const [cursor, message] of Object.entries(refusals))
    await t.rejects(recording.locate(parseCursor(cursor)), message);
  for (const cursor of [
    "",
    "oldest",
    "at-sequence:",
    "at-sequence:1.5",
    "at-timestamp:1773480610",
    "at-timestamp:2026-02-30T00:00:00Z",
  ]) {
    t.throws(() => parseCursor(cursor), { code: "usage" }, cursor);
  }
});

t.test("a follower waits out a half-written entry, and goes on into later segments", async (t) => {
  const directory = await writeRecording(t, batches(2));
  const whole = readFileSync(firstFile(directory));
  truncateSync(firstFile(directory), whole.length - 5);
  const controller = new AbortController();
  const options = { from: parseCursor("after-sequence:-1"), follow: true, signal: controller.signal, onLoss: t.fail };
  const follower = (await Recording.open(directory)).batches(options);
  t.equal((await follower.next()).value.sequence, 0);
  const second = follower.next();
  writeFileSync(firstFile(directory), whole.subarray(-5), { flag: "a" });
  await writeRecording(t, batches(1, 2), { directory });
  t.same([(await second).value.sequence, (await follower.next()).value.sequence], [1, 2]);
  const last = follower.next();
  controller.abort();
  t.ok((await last).done);
});

t.test("without following, what is recorded meanwhile is left", async (t) => {
  const directory = await writeRecording(t, batches(2));
  const sequences = [];
  for await (const batch of (await Recording.open(directory)).batches({ onLoss: t.fail })) {
    sequences.push(batch.sequence);
    await writeRecording(t, [batch], { directory });
  }
  t.same(sequences, [0, 1]);
});

t.test("a follower tells a recording that starts again from one that expires", async (t) => {
  const follow = async () => {
    const directory = await writeRecording(t, batches(1));
    const follower = (await Recording.open(directory)).batches({ follow: true, onLoss: t.fail });
    await follower.next();
    return { directory, follower };
  };
  const expiring = await follow();
  await writeRecording(t, [batchAt(60)], { directory: expiring.directory, maxAgeMilliseconds: 1000 });
  await writeRecording(t, [batchAt(60)], { directory: expiring.directory, maxAgeMilliseconds: 1000 });
  t.notOk(readdirSync(expiring.directory).includes(segmentName(0)));
  t.equal((await expiring.follower.next()).value.sequence, 1);
  await expiring.follower.return();

  const { directory, follower } = await follow();
  rmSync(firstFile(directory));
  await writeRecording(t, batches(3), { directory });
  await t.rejects(follower.next(), /its numbers start again/);
});

t.test("a folder has one writer at a time, and the claim of a dead one is void", async (t) => {
  const directory = await writeRecording(t, batches(1));
  const claimBy = (pid, host, secondsAgo) => {
    const [path, time] = [join(directory, `.writer-${pid}@${host}`), Date.now() / 1000 - secondsAgo];
    writeFileSync(path, "");
    utimesSync(path, time, time);
    return path;
  };
  for (const host of [hostname(), "elsewhere"]) {
    const path = claimBy(process.ppid, host, 0);
    await t.rejects(writeRecording(t, batches(1), { directory }), {
      message: `process ${process.ppid} on ${host} records into`,
    });
    rmSync(path);
  }
  t.same(readdirSync(directory), [segmentName(0)], "a refused writer leaves nothing");
  claimBy(1, "elsewhere", 31);
  claimBy(2 ** 30, hostname(), 0);
  await writeRecording(t, batches(1, 1), { directory });
  t.same(readdirSync(directory), [segmentName(0), segmentName(1)]);
});
