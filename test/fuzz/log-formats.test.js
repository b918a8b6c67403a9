import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { FORMATS } from "#dist/functions/log-formats/formats.js";
import "../support/checked-kernel.js";
import { damaged } from "../support/documents.js";
import { partsOf } from "../support/log-formats.js";
import { lineWriters } from "../support/log-lines.js";
import { FUZZ_ROUNDS } from "../support/mutation.js";
import { seeded } from "../support/random.js";
import { process } from "../support/rules.js";

const TELLING = " \t\n\"'\\=|[]<>:,-.^#*019xuU名\udcff\ud83d";
/** Parts that are names for what the line spells, or pieces of it joined. */
const COMPUTED = { syslog: ["facility", "severity"], klog: ["level"], apache_error: ["message"] };

const draw = (make) => Array.from({ length: FUZZ_ROUNDS }, make);
const fits = (parts) => Object.keys(parts).length > 0;

function damagedLines(random, format) {
  const write = lineWriters(random)[format];
  return draw(() => {
    const line = damaged(random, write(), TELLING);
    return random.chance(0.3) ? line.slice(0, random.below(line.length)) : line;
  });
}

for (const format of Object.keys(FORMATS)) {
  await t.test(format, async (t) => {
    const random = seeded();
    const whole = draw(lineWriters(random)[format]);
    const misfits = (await partsOf(format, whole)).flatMap((parts, index) => (fits(parts) ? [] : whole[index]));
    t.strictSame(misfits.slice(0, 3), [], "whole lines fit");

    const lines = damagedLines(random, format);
    const results = await partsOf(format, lines);
    const share = results.filter(fits).length / lines.length;
    t.ok(share > 0.1 && share < 1, "damaged lines fail no record, and some of them fit");

    const isMadeUp = (line, [name, value]) =>
      !line.includes(value) && value !== "true" && !value.startsWith('["') && !COMPUTED[format]?.includes(name);
    const madeUp = lines.filter((line, index) => {
      return !line.includes("\\") && Object.entries(results[index]).some((part) => isMadeUp(line, part));
    });
    t.strictSame(madeUp.slice(0, 3), [], "without escapes, each part is a piece of its line");

    // A group stays a range of the longer text, so a parser that reads past its line finds more of the same format.
    const rules = String.raw`e_regex("all", r"(?s)\0(?P<raw>.*)\0")
      e_parse("raw", "${format}", mode="fill")
      e_drop_fields("all", "raw")`;
    const records = lines.map((line, index) => ({ all: `${whole[index]}\0${line}\0${whole[index]}` }));
    const embedded = await process(rules, records);
    const swayed = lines.filter((_, index) => !isDeepStrictEqual(embedded[index].record, results[index]));
    t.strictSame(swayed.slice(0, 3), [], "the bytes around a line decide nothing");
  });
}

await t.test("logfmt gives the same with the kernel's short cut as without", async (t) => {
  const random = seeded();
  for (const [between, after] of [" =", "|:", "\t ", ",\t", "b="]) {
    const pieces = [between, between, after, after, after, "a", "a", "bc", "名", ..." \t\"'\\#"];
    const lines = draw(() => `a${after}${random.some(12, () => random.pick(pieces)).join("")}`);
    const separators = `, pair_sep=${JSON.stringify(between)}, kv_sep=${JSON.stringify(after)}`;
    const parse = (key) =>
      partsOf(
        "logfmt",
        lines.map((line) => `x${after}${key}${between}${line}`),
        separators,
      );
    // A line with a lone surrogate takes no short cut.
    const [quick, slow] = [await parse("1"), await parse("\ud83d")];
    const differing = lines.filter(
      (_, index) => !isDeepStrictEqual({ ...quick[index], x: 0 }, { ...slow[index], x: 0 }),
    );
    t.strictSame(differing.slice(0, 3), [], separators);
  }
});

const escaped = (text, special) => text.replace(special, "\\$&");
const hexBytes = (text) => Buffer.from(text).toString("hex").replace(/../g, "\\x$&");
const ACCESS = '::1 - - [14/Mar/2026:09:30:00 +0000] "GET / HTTP/1.1" 200 1 "-"';

/** The format, the part, and a line that holds any value as the producer would escape it. */
const CARRIERS = [
  ["logfmt", "a", (value) => `a=${JSON.stringify(value)} b=1`],
  ["syslog", "a.b", (value) => `<13>1 - - - - - [a b="${escaped(value, /["\\\]]/g)}"] x`],
  ["cef", "name", (value) => `CEF:0|a|b|c|d|${escaped(value, /[|\\]/g)}|7|`],
  ["cef", "a", (value) => `CEF:0|a|b|c|d|e|7|a=${escaped(value, /[=\\]/g).replaceAll("\n", "\\n")} b=1`],
  ["access", "agent", (value) => `${ACCESS} "${escaped(value, /["\\]/g)}"`],
  ["access", "agent", (value) => `${ACCESS} "${value.replace(/[^ !#-[\]-~]/gu, hexBytes)}"`],
];

await t.test("any value comes back from its escapes", async (t) => {
  const random = seeded();
  const pieces = [...TELLING.replace(/\p{Surrogate}/gu, ""), "😀", "\\x41", " b=", '" "'];
  for (const [format, name, carry] of CARRIERS) {
    const values = draw(() => `a${random.some(8, () => random.pick(pieces)).join("")}z`);
    const results = await partsOf(format, values.map(carry));
    const lost = values.filter((value, index) => results[index][name] !== value);
    t.strictSame(lost.slice(0, 3), [], `${format}: ${name}`);
  }
});
