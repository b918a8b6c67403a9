import { expandGrok } from "#dist/functions/regex/grok-expansion.js";
import { Expressions } from "#dist/values/regex/native.js";
import { parsePattern } from "#dist/values/regex/parser.js";
import { Pattern } from "#dist/values/regex/pattern.js";
import { formatRatio, printTable } from "../support/report.js";
import { interleave, median } from "../support/statistics.js";

const raw = String.raw;
const LENGTHS = [2 ** 8, 2 ** 14, 2 ** 20];
const CHARACTERS_A_SAMPLE = 2 ** 21;

/** A pattern, the piece that its text repeats, how the text ends, and a length that V8 can still finish. */
const CASES = {
  "nested repeat": [raw`^(\w+\s?)+$`, "word ", "!", 30],
  "nested repeat that matches": [raw`^(\w+\s?)+$`, "word ", "", 2 ** 14],
  "overlapping alternatives": ["(?=(a|aa)+b)", "a", "", 24],
  "three wildcards": [".*a.*b.*c", "ab", "", 2 ** 7],
  "spaces at the end": [raw`\s+$`, " ", "x", 2 ** 12],
  "grok with eight DATA": [expandGrok(`${"%{DATA} ".repeat(8)}end`, false, new Map()), "a ", "", 40],
};

/** The linear matcher's cost for each character should not grow with the text. */
export async function linear({ runs }) {
  const results = {};
  for (const [name, [source, piece, ending, shortLength]] of Object.entries(CASES)) {
    const textOf = (length) => Buffer.from(piece.repeat(length / piece.length) + ending).toString();
    const pattern = new Pattern(source);
    pattern.becomeLinear();
    const native = new Expressions(parsePattern(source).root, "plain");
    const samples = await interleave([...LENGTHS, "short", "V8"], runs, (subject) => {
      const text = textOf(typeof subject === "number" ? subject : shortLength);
      if (subject === "V8") return timeEachCharacter(() => native.find(text, 0, "anywhere"), text, 10);
      return timeEachCharacter(() => pattern.search(text), text, Math.ceil(CHARACTERS_A_SAMPLE / text.length));
    });
    results[name] = { shortLength, ...Object.fromEntries(Array.from(samples, ([key, times]) => [key, median(times)])) };
  }
  const rows = Object.entries(results).map(([name, times]) => [
    name,
    ...LENGTHS.map((length) => times[length].toFixed(0)),
    `${formatRatio(times.V8 / times.short)} on ${times.shortLength} characters`,
  ]);
  const header = ["pattern", ...LENGTHS.map((length) => `${length} characters`), "V8, as a multiple"];
  printTable("CPU time of the linear matcher, in nanoseconds a character", header, rows);
  return results;
}

function timeEachCharacter(search, text, times) {
  const before = process.cpuUsage();
  for (let count = 0; count < times; count++) search();
  const { user, system } = process.cpuUsage(before);
  return (1000 * (user + system)) / (times * text.length);
}
