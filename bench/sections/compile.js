import { dialectNamed } from "#dist/functions/dialects.js";
import { LIBRARIES, loadedBy, timeToCompile } from "../support/compiling.js";
import { LINES, longProgram } from "../support/long-program.js";
import { formatCount, formatSummary, printTable } from "../support/report.js";
import { summarize } from "../support/statistics.js";

/** One-line programs, each with the one library that it needs. */
const NEEDS = [
  ['str_upper(v("x"))', undefined],
  ['gzip_compress(v("x"))', "pako"],
  ['aes_encrypt(v("x"), "0123456789abcdef")', "crypto-js"],
  ['dt_str(v("x"), tz="Asia/Tokyo")', "luxon"],
  ['str_encode(v("x"), "gbk")', "iconv-lite"],
  ['xml_to_json(v("x"))', "saxes"],
];

/** What a program costs before its first record: the time to compile a long one, and what a short one loads. */
export function compile({ runs }) {
  return { milliseconds: timeLongProgram(runs), loaded: checkShortPrograms() };
}

function timeLongProgram(runs) {
  const rules = longProgram();
  const samples = Array.from({ length: runs }, () => timeToCompile(rules));
  const [thread, cpu, elapsed] = ["thread", "cpu", "elapsed"].map((clock) =>
    summarize(samples.map((sample) => sample[clock])),
  );
  const { functions } = dialectNamed("sls");
  const called = new Set(rules.match(/\w+(?=\()/g).filter((name) => functions.has(name)));
  printTable(
    `Milliseconds to compile in a fresh process, with the libraries that it loads, median of ${runs} (goal: under 1,000)`,
    ["program", "CPU, main thread", "CPU, all threads", "elapsed"],
    [
      [
        `${formatCount(LINES)} lines, ${called.size} functions`,
        ...[thread, cpu, elapsed].map((time) => formatSummary(time)),
      ],
    ],
  );
  return { thread, cpu, elapsed };
}

function checkShortPrograms() {
  const rows = NEEDS.map(([expression, needed]) => {
    const rules = `e_set("y", ${expression})`;
    const loaded = loadedBy(rules).libraries.join(", ");
    if (loaded !== (needed ?? "")) throw new Error(`${rules} loads [${loaded}], but needs ${needed ?? "no library"}`);
    return [rules, loaded || "none"];
  });
  printTable(`Libraries loaded by a one-line program, of: ${LIBRARIES.join(", ")}`, ["program", "loaded"], rows);
  return Object.fromEntries(rows);
}
