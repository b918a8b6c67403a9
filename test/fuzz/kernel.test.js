// Each kind of byte at each place of a lane, in a range that ends where the memory does, before every kind of neighbour.
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { Output } from "#dist/formats/output.js";
import { clearTape, tapeEnd, tapeStart } from "#dist/kernel/arena.js";
import { kernel } from "#dist/kernel/kernel.js";
import { Digest, Kind, Register, Row } from "#dist/kernel/layout.js";
import { withScratch } from "#dist/kernel/lease.js";
import { Resident } from "#dist/kernel/resident.js";
import { readText } from "#dist/kernel/text.js";
import { keyOf, keyWithId } from "#dist/record/key.js";
import { readString, scanDocument } from "#dist/values/json/scan.js";
import { FirstWay } from "#dist/values/regex/first-way.js";
import { Span } from "#dist/values/span.js";
import { decodeUtf8 } from "#dist/values/utf8.js";
import "../support/checked-kernel.js";
import { FUZZ_ROUNDS, mutate } from "../support/mutation.js";
import { drawRecord } from "../support/programs.js";
import { seeded } from "../support/random.js";
import { pack } from "../support/wire/forward.js";
import { formatJson } from "../support/wire/ndjson.js";
import { delimited } from "../support/wire/protobuf.js";
import { toBytes } from "../support/wire/values.js";

t.setTimeout(0);

const LANE = 16;
/** As Latin-1: marks, controls, escapes, characters of each length, and sequences that are cut short or forbidden. */
const KINDS = [
  ...'"\\,=:{]7 \t\n\r\0\x1f\x7f',
  ...['\\"', "\\\\", "\\n", "\\x", "\\u00e9", "\\u00", "\\ud83d\\ude00", "\\ud83d", '""'],
  ...["é", "订", "\u3000", "😀"].map((character) => Buffer.from(character).toString("latin1")),
  ...["\x80", "\xff", "\xc3", "\xe8\xae", "\xf0\x9f\x98", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80"],
];
const NEIGHBOURS = [...'"\\a0,= \n\0}\x80\xff'];

const texts = KINDS.flatMap((kind) =>
  Array.from({ length: 2 * LANE + 2 }, (_, place) =>
    [0, 1, LANE].map((after) => "a".repeat(place) + kind + "b".repeat(after)),
  ),
).flat();
const latin1 = (text) => Buffer.from(text, "latin1");

/** What `work` gives for the bytes. To read further past them than `work.lanesPast`, or one lane, traps. */
function atEndOfMemory(bytes, neighbour, work) {
  return withScratch(() => {
    const end = kernel.bytes.length - LANE * (work.lanesPast ?? 1);
    const start = end - bytes.length;
    kernel.bytes.fill(neighbour.charCodeAt(0), start - LANE).set(bytes, start);
    return work(start, end);
  });
}

/** Without an oracle, the result must be the same whatever lies around the range. */
function check(name, inputs, work, oracle = (bytes) => atEndOfMemory(bytes, "z", work)) {
  t.test(name, async (t) => {
    const isWrong = (bytes, expected = oracle(bytes)) =>
      NEIGHBOURS.some((neighbour) => !isDeepStrictEqual(atEndOfMemory(bytes, neighbour, work), expected));
    t.strictSame(inputs.filter((bytes) => isWrong(bytes)).slice(0, 3), []);
  });
}

/** The name and the text of each row on the tape. */
function tape() {
  const rows = [];
  for (let row = tapeStart(); row < tapeEnd(); row += Row.Size) rows.push(kernel.words.slice(row, row + Row.Size));
  return rows.map((row) => [row[Row.Name], row[Row.Kind], kernel.bytes.latin1Slice(row[Row.Start], row[Row.End])]);
}

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const plain = texts.map(latin1);

check(
  "finding bytes",
  plain,
  (start, end) => [kernel.call.findByte(start, end, 0x22) - start, kernel.call.skipAscii(start, end) - start],
  (bytes) => [/"|$/, /[\x80-\xff]|$/].map((pattern) => bytes.toString("latin1").search(pattern)),
);

const WANTED = new Resident(Buffer.from('a"b'));
check(
  "finding several",
  plain,
  (start, end) => kernel.call.findBytes(start, end, WANTED.address, 3) - start,
  (bytes) => bytes.toString("latin1").search(/a"b|$/),
);

check(
  "text goes to a string, and back",
  plain,
  (start, end) => Span.of(readText(start, end, Kind.AnyText)).text(),
  (bytes) => decodeUtf8(bytes),
);

check(
  "names",
  plain,
  (start, end) => keyWithId(kernel.call.intern(start, end, Kind.Text)).name,
  (bytes) => decodeUtf8(bytes),
);

check(
  "making escapes",
  plain,
  (start, end) => new Output().aside(() => kernel.call.writeEscaped(start, end)).toString("latin1"),
  (bytes) => JSON.stringify(bytes.toString("latin1")).slice(1, -1),
);

check(
  "checking a JSON string, and undoing its escapes",
  texts.flatMap((text) => [`"${text}"`, `"${text}`]).map(latin1),
  (start, end) => {
    if (!scanDocument(start, end, 0, 0)) return undefined;
    const { words } = kernel;
    return readString(...[Row.Start, Row.End, Row.Kind].map((word) => words[tapeStart() + word]));
  },
  (bytes) => parsed(decodeUtf8(bytes)),
);

const scalars = ["true", "false", "null", "-12.5e+3", "[1]", '{"a":0}'].flatMap((text) =>
  Array.from(text, (_, length) => latin1(text.slice(0, length + 1))),
);
check(
  "JSON that ends early",
  scalars,
  (start, end) => scanDocument(start, end, 9, 1),
  (bytes) => parsed(String(bytes)) !== undefined,
);

check(
  "digests",
  Array.from({ length: 140 }, (_, length) => Buffer.alloc(length, "digest\xff")),
  (start, end) =>
    [Digest.Md5, Digest.Sha1, Digest.Sha256].map((digest) => {
      return kernel.bytes.latin1Slice(kernel.call.hexDigest(digest, start, end), kernel.words[Register.ArenaTop]);
    }),
  (bytes) => ["md5", "sha1", "sha256"].map((name) => createHash(name).update(bytes).digest("hex")),
);

check("pairs", texts.flatMap((text) => [`k=${text}`, `k="${text}`]).map(latin1), (start, end) => {
  kernel.call.cutPairs(start, end, Kind.AnyText, 0x3d, 0x22);
  return tape();
});

check("cells", texts.flatMap((text) => [text, `"${text}`]).map(latin1), (start, end) => {
  kernel.call.cutCells(start, end, Kind.AnyText, 0x2c, 0x22, 1);
  return tape();
});

check("logfmt", texts.flatMap((text) => [`k=${text}`, `k="${text}`, text]).map(latin1), (start, end) => {
  clearTape();
  return [kernel.call.cutPlainPairs(start, end, Kind.AnyText, 0x20, 0x3d) - start, tape()];
});

check(
  "lines",
  texts.map((text) => latin1(`${"-".repeat(2 * LANE)}${text}\n${text}`)),
  (start, end) => kernel.call.skipLines(start, end, 1000, 0) - start,
  (bytes) => bytes.lastIndexOf("\n") + 1,
);

const firstWay = FirstWay.of(String.raw`^(\S+) ([^"]*)"(\w+)(.*)$`);
check(
  "a pattern's first way",
  texts.flatMap((text) => [`${text} b"c`, `a ${text}"c`, `a b"c${text}`]).map(latin1),
  (start, end) => firstWay.attempt(new Span(start, end, Kind.AnyText)),
);

/** What `write` makes of a field whose value is the range. */
function fieldWriter(write) {
  const work = (start, end) =>
    new Output().aside(() => {
      clearTape();
      kernel.call.pushRow(keyOf("k").id, Kind.AnyText, start, end, 0, 0);
      write(tapeStart() << 2, tapeEnd() << 2);
    });
  return Object.assign(work, { lanesPast: 2 });
}

check(
  "writing a member of JSON",
  plain,
  fieldWriter((row, end) => kernel.call.beginJsonObject(row, end)),
  (bytes) => latin1(JSON.stringify({ k: bytes.toString("latin1") })),
);

const wellFormed = plain.filter((bytes) => isUtf8(bytes));
check(
  "writing an entry of MessagePack",
  wellFormed,
  fieldWriter((row, end) => kernel.call.writeMapEntries(row, end)),
  (bytes) => Buffer.from(pack({ k: String(bytes) }).subarray(1)),
);

const textEntry = (bytes) => delimited(1, delimited(1, "k"), delimited(2, delimited(1, bytes)));
check(
  "writing an entry of protobuf",
  wellFormed,
  fieldWriter((row, end) => {
    kernel.words[Register.TextTag] = 0x0a;
    kernel.call.writeEntries(row, end, 0x0a, 0, 0, 1);
  }),
  textEntry,
);

const SYSLOG_LINES = [
  "<189>52: sw1: 19: *Mar  1 18:46:11.123 UTC: %SYS-5-UP: x",
  "<189>: 1d02h: %A-5-B: x",
  "2026-03-14T09:30:00Z critical db: x",
  '<191>12 2026-03-14T09:30:00.5+08:00 host app 812 ID47 [id a="b\\"" c=""][other] \xef\xbb\xbftext',
  "<13>1 - - - - - - text",
  "<13>Mar  4 2026 09:30:00.5: 2001:db8:: sshd[812]: text",
  "2026-03-14T09:30:00-0500 host LEEF:text",
];
/** Each line ends early at every place, and has some kind of byte there. Each kind also stands in a word of each header. */
const syslogLines = [
  ...SYSLOG_LINES.flatMap((line) => Array.from(line, (_, place) => line.slice(0, place + 1))),
  ...SYSLOG_LINES.flatMap((line) =>
    Array.from(line, (_, place) => line.slice(0, place) + KINDS[place % KINDS.length] + line.slice(place)),
  ),
  ...texts
    .filter((text) => !text.endsWith("b"))
    .flatMap((text) => [`Mar 14 09:30:00 ${text}`, `1 - - - - - [id ${text}`]),
];
check("syslog", syslogLines.map(latin1), (start, end) => {
  clearTape();
  return kernel.call.cutSyslog(start, end, Kind.AnyText) && tape();
});

const random = seeded();
const damaged = (encode) => Array.from({ length: FUZZ_ROUNDS }, () => mutate(random, encode(drawRecord(random))));
const faultOr = (after) => (after ? tape() : [kernel.words[Register.Fault], kernel.words[Register.FaultAt]]);

check(
  "damaged JSON",
  damaged((record) => toBytes(formatJson(record))),
  (start, end) => faultOr(scanDocument(start, end, 9, 1)),
);

/** Each kind of byte in a name and in a value, and that cut short. */
const encodedKinds = (encode) =>
  texts.flatMap((text) => [encode({ [text]: "v" }), encode({ k: text }), encode({ k: text }).subarray(0, -1)]);

check("damaged MessagePack", [...damaged(pack), ...encodedKinds(pack)], (start, end) => {
  const members = kernel.call.readValue(start, end);
  return faultOr(members && kernel.call.readMapEntries(members, end, kernel.words[Register.Length]));
});

const entry = ([name, value]) => delimited(1, delimited(1, name), delimited(2, delimited(1, formatJson(value))));
const entries = (record) => Buffer.concat(Object.entries(record).map(entry));
check("damaged protobuf", [...damaged(entries), ...encodedKinds(entries)], (start, end) => {
  kernel.words[Register.TextTag] = 0x0a;
  kernel.words[Register.TapeTop] = kernel.words[Register.TapeStart];
  return faultOr(kernel.call.readEntries(start, end, 0x0a, Kind.Text));
});

t.test("the assertions are on", async (t) => {
  t.throws(() => withScratch(() => kernel.call.pushRow(0, Kind.Text, 2, 1, 0, 0)), WebAssembly.RuntimeError);
});
