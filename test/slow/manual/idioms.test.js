import t from "tap";
import { loglathe, parseLines } from "../../support/cli.js";
import { folderWith } from "../../support/folder.js";
import { readIdioms } from "../../support/manual.js";

const idioms = readIdioms();

t.setTimeout(300_000);
t.jobs = 4;
t.ok(idioms.length >= 15);
for (const { loglathe: rule, before, records } of idioms) {
  t.test(rule, { timeout: 120_000 }, async (t) => {
    const { stdout, stderr } = await loglathe(["run", "--no-notes", "-e", rule, "before"], folderWith(t, { before }));
    t.strictSame(parseLines(stdout), records);
    t.match(stderr, /^1 in, .* 0 failed\n$/, "with no warning");
  });
}
