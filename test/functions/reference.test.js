import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { catalogueOf } from "#dist/functions/catalogue.js";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { REFERENCE_FOLDER, referencePages } from "../../scripts/reference.js";

await t.test("the reference is what `npm run docs` writes", async (t) => {
  const pages = referencePages();
  const written = readdirSync(REFERENCE_FOLDER, { recursive: true }).filter((name) => name.endsWith(".md"));
  t.strictSame(written.sort(), [...pages.keys()].sort(), "its pages");
  const stale = written.filter((name) => readFileSync(join(REFERENCE_FOLDER, name), "utf8") !== pages.get(name));
  t.strictSame(stale, [], "no page is stale");
});

await t.test("no dialect has a name twice", async (t) => {
  for (const dialect of DIALECT_NAMES) {
    const names = catalogueOf(dialect).map(({ name }) => name);
    const repeated = names.filter((name, position) => names.indexOf(name) !== position);
    t.strictSame(repeated, [], dialect);
  }
});
