import { readFileSync } from "node:fs";
import { process } from "./rules.js";

const SAMPLE = /```python\n(e_parse\("raw", "(\w+)".*)\n```\n\n```text\n(.*)\n```\n\n```json\n([^]*?)```/g;

/** The samples of the manual's page. */
export function manualSamples() {
  const page = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");
  return Array.from(page.matchAll(SAMPLE), ([, rules, format, line, parts]) => {
    return { rules, format, line, parts: JSON.parse(parts) };
  });
}

/** The parts of each line, empty ones too. A line that does not fit has none. Throws where a record fails. */
export async function partsOf(format, lines, moreArguments = "") {
  const rules = `e_parse("raw", ${JSON.stringify(format)}, mode="fill"${moreArguments})\ne_drop_fields("raw")`;
  const results = await process(
    rules,
    lines.map((raw) => ({ raw })),
  );
  return results.map(({ record, error }, index) => {
    if (error) throw new Error(`${error.message}: ${JSON.stringify(lines[index])}`);
    return record;
  });
}

/** Checks `[line, parts]` rows. */
export async function checkParts(t, format, rows, moreArguments) {
  const lines = rows.map(([line]) => line);
  const found = await partsOf(format, lines, moreArguments);
  for (const [index, [line, parts]] of rows.entries()) t.strictSame(found[index], parts, JSON.stringify(line));
}

export function checkMisfits(t, format, lines) {
  const rows = lines.map((line) => [line, {}]);
  return checkParts(t, format, rows);
}
