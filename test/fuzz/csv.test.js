import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { parseCsvTable } from "#dist/values/csv-table.js";
import { CsvReader } from "#dist/values/csv.js";
import { RuleError } from "#dist/runtime/errors.js";
import { csvText } from "../support/documents.js";
import { seeded } from "../support/random.js";

const ROUNDS = 5000 * Number(process.env.FUZZ_ROUNDS ?? 1);

function drawFormat(random) {
  const [sep, quote] = [random.pick([",", ";", "\t", "😀"]), random.pick(['"', "'", "😁"])];
  return { sep, quote, lstrip: random.chance(0.5), headers: null, ignoresCase: true };
}

t.test("quoted cells come back as they were written", async (t) => {
  const random = seeded();
  const differences = [];
  for (let round = 0; round < ROUNDS; round++) {
    const format = drawFormat(random);
    const { sep, quote } = format;
    const rows = random.some(3, () => random.some(4, () => csvText(random, 5)));
    const quoted = (cell) => quote + cell.replaceAll(quote, quote + quote) + quote;
    const ending = random.pick(["\n", "\r", "\r\n"]);
    const text = rows.map((cells) => cells.map(quoted).join(sep) + ending).join("");
    const reader = new CsvReader(text, format);
    const read = rows.map(() => reader.row());
    if (!isDeepStrictEqual(read, rows) || !reader.isDone || reader.unclosedQuote !== undefined) differences.push(text);
  }
  t.strictSame(differences.slice(0, 5), []);
});

t.test("any text or bytes give a table or a RuleError", async (t) => {
  const random = seeded();
  const faults = [];
  let tables = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = random.pick(["", "", "\ufeff", "sep=;\n", 'sep="\n']) + csvText(random);
    const noise = Buffer.from(random.some(12, () => random.below(256)));
    const data = random.pick([text, Buffer.from(text), Buffer.from(text, "utf16le"), noise]);
    try {
      JSON.parse(parseCsvTable(data, drawFormat(random)).text());
      tables++;
    } catch (error) {
      if (!(error instanceof RuleError)) faults.push({ data, error });
    }
  }
  t.strictSame(faults.slice(0, 5), []);
  t.ok(tables > ROUNDS / 20, "many were tables");
});
