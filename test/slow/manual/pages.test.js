import t from "tap";
import { blocksOf, follow, readPage } from "../../support/manual.js";

t.setTimeout(300_000);
t.jobs = 2;
for (const name of ["language", "input", "query", "usage", "testing-rules", "secrets"]) {
  t.test(`the commands of ${name}.md print what it shows`, { timeout: 120_000 }, async (t) =>
    t.ok(await follow(t, blocksOf(readPage(name)))),
  );
}
