import { runInNewContext } from "node:vm";
import t from "tap";
import { RuleError } from "#dist/runtime/errors.js";
import { parseCommonSpelling } from "#dist/values/time/common-spellings.js";
import { DateTime } from "#dist/values/time/datetime.js";
import { parseDuration } from "#dist/values/time/duration.js";
import { parseIsoDate, parseIsoTimestamp } from "#dist/values/time/iso.js";
import { compileJavaPattern } from "#dist/values/time/java-pattern.js";
import { compileMysqlLayout, compileMysqlWriter } from "#dist/values/time/mysql-format.js";
import { parseFreely, toDateTime } from "#dist/values/time/parse.js";
import { compileStrftime } from "#dist/values/time/strftime.js";
import { compileStrptime } from "#dist/values/time/strptime.js";
import { UTC, zoneNamed } from "#dist/values/time/zone.js";
import { seeded } from "../support/random.js";
import { randomDate, spellTime } from "../support/times.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);
const DRAWS = 1000 * ROUNDS;
/** Far beyond what a round takes on a busy machine: only a hang gets there. */
const PATIENCE = 60_000 * ROUNDS;

t.setTimeout(0);

const zone = zoneNamed("America/New_York");
const clock = { zone, now: () => Date.UTC(2024, 11, 31, 23) };

const SCRAPS = [
  ..."0123456789 \t\n\0-+:./,'%[]()TZWzé年月日时٣😀\ud800",
  ...["00", "0000", "9999", "60", "24", "31", "1e9", "9".repeat(30), "Feb", "Sept", "Mon", "pm", "UTC", "EDT", "of"],
  ...["h", "m", "s", "Asia/Tokyo", "+2400", "-00:00", "constructor", "__proto__"],
];

function mutate(random, text) {
  for (let edits = random.below(4); edits > 0; edits--) {
    const position = random.below(text.length + 1);
    text =
      text.slice(0, position) +
      (random.chance(0.7) ? random.pick(SCRAPS) : "") +
      text.slice(position + random.below(3));
  }
  return text;
}

const randomTime = (random) =>
  DateTime.at(randomDate(random, { earliest: 2, latest: 9998 }).getTime() / 1000, 120, zone);
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const percentFormat = (random) =>
  mutate(
    random,
    random
      .some(
        6,
        () => `%${random.pick(random.chance(0.8) ? "YmdHMSfjybapIUWwi" : LETTERS)}${random.pick(["", " ", "-"])}`,
      )
      .join(""),
  );

/** The result, or undefined for a `RuleError`. Any other error is a finding. */
function attempt(input, work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof RuleError) return undefined;
    throw new Error(`${JSON.stringify(input)}: ${error.message}`, { cause: error });
  }
}

/** `draw` gives undefined where the input was refused. A timeout of `vm` interrupts even a regular expression. */
function fuzz(name, draw) {
  const random = seeded();
  const run = () => Array.from({ length: DRAWS }, () => draw(random)).filter((result) => result !== undefined);
  const results = runInNewContext("run()", { run }, { timeout: PATIENCE });
  t.ok(results.length > DRAWS / 20 && results.length < DRAWS, `${name}: took ${results.length} of ${DRAWS}`);
  t.strictSame(results.filter((result) => /NaN|undefined/.test(result)).slice(0, 5), [], `${name}: sound results`);
}

fuzz("free text", (random) => {
  const text = random.chance(0.7)
    ? mutate(random, spellTime(random))
    : random.some(8, () => random.pick(SCRAPS)).join("");
  const time = attempt(text, () => toDateTime(text, clock));
  if (time && toDateTime(time.text(), clock).text() !== time.text())
    throw new Error(`${time.text()} does not read back`);
  return time?.text();
});

const COMMON = [
  ...["%Y-%m-%dT%H:%M:%S.%f%:z", "%Y-%m-%d %H:%M:%S", "%Y/%m/%d %H:%M:%S,%f %z", "%FT%TZ", "%d/%b/%Y:%H:%M:%S %z"],
  ...["%b %e %H:%M:%S", "%a, %d %b %Y %H:%M:%S %z", "%a, %d %b %Y %H:%M:%S GMT", "%c"],
].map(compileStrftime);

fuzz("the fast path, held equal to the plain one", (random) => {
  const text = mutate(random, random.pick(COMMON)(randomTime(random), UTC));
  const fast = attempt(text, () => parseCommonSpelling(text, clock)?.text() ?? null);
  if (fast === null) return undefined;
  const plain = attempt(text, () => parseFreely(text, clock).text());
  if (fast !== plain) throw new Error(`${JSON.stringify(text)} is ${fast} by the fast path, else ${plain}`);
  return fast;
});

for (const [name, compileWriter, compileLayout] of [
  ["strftime and strptime", compileStrftime, compileStrptime],
  ["MySQL formats", compileMysqlWriter, compileMysqlLayout],
]) {
  fuzz(name, (random) => {
    const format = percentFormat(random);
    const text = mutate(random, attempt(format, () => compileWriter(format)(randomTime(random), UTC)) ?? "");
    return attempt([format, text], () => compileLayout(format, clock).parse(text).text());
  });
}

fuzz("Java patterns", (random) => {
  const pattern = mutate(random, random.some(3, () => random.pick(LETTERS).repeat(random.between(1, 5))).join(" "));
  return attempt(pattern, () => compileJavaPattern(pattern)(randomTime(random), UTC));
});

fuzz("ISO 8601", (random) => {
  const text = mutate(random, random.pick(["2020-W53-7", "2024-366", "20240229", "2024-02-29T23:59:59,5+05:30"]));
  attempt(text, () => parseIsoDate(text));
  return attempt(text, () => parseIsoTimestamp(text).text());
});

fuzz("durations", (random) => {
  const text = mutate(random, random.pick(["1.5 s", "300000ns", "12d", "3 19:26:24.000"]));
  return attempt(text, () => parseDuration(text).text());
});

fuzz("zone names", (random) => {
  const name = mutate(random, random.pick(["UTC+8", "-03:30", "europe/paris", "Etc/GMT-3"]));
  return attempt(name, () => String(zoneNamed(name).offsetAt(0)));
});

t.test("long input ends", (t) => {
  const readers = [
    (text) => toDateTime(text, clock),
    (text) => compileStrptime("%m%d%H%I%M%S%j%U%W%f %z!", clock).parse(text),
    (text) => compileMysqlLayout("%m%c%d%e%H%k%h%I%l%i%S%s%j%U%u%V%v%f !").parse(text),
    (text) => compileStrptime(text, clock),
    ...[compileStrftime, compileMysqlWriter, compileMysqlLayout, compileJavaPattern],
    ...[parseIsoTimestamp, parseDuration, zoneNamed],
  ];
  const texts = ["1", " ", "1:", "%", "'", "(", "a/"].map((unit) => unit.repeat(20_000));
  texts.push("1".repeat(25) + " ".repeat(1_000_000));
  const run = () => readers.forEach((read) => texts.forEach((text) => attempt(text.slice(0, 30), () => read(text))));
  t.doesNotThrow(() => runInNewContext("run()", { run }, { timeout: PATIENCE }));
  t.end();
});
