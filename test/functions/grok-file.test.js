import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { folderWith } from "../support/folder.js";
import { mistakes, transform } from "../support/rules.js";

const PATTERNS = ["# Tickets", "", "PROJECT (?i)[a-z]+", "  TICKET\t%{PROJECT:project}-%{POSINT:number}", ""];
const RULES = 'e_regex("m", grok("see %{TICKET}", patterns_file="patterns/own"))';
const RECORD = { m: "see OPS-12" };
const FOUND = [{ ...RECORD, project: "OPS", number: "12" }];

function rulesBeside(t, contents) {
  const folder = folderWith(t, { "patterns/own": contents });
  return { fileName: join(folder, "rules.dsl") };
}

t.test("the file is relative to the rules, and may be saved as any editor does", async (t) => {
  const saved = [
    PATTERNS.join("\n"),
    `\ufeff${PATTERNS.join("\r\n")}`,
    Buffer.from(`\ufeff${PATTERNS.join("\r\n")}`, "utf16le"),
  ];
  for (const contents of saved) t.strictSame(await transform(RULES, RECORD, rulesBeside(t, contents)), FOUND);
});

t.test("it replaces built-in patterns, and extend replaces its own", async (t) => {
  const options = rulesBeside(t, [...PATTERNS, "POSINT [0-9]"].join("\n"));
  const rules = 'e_regex("m", grok("%{TICKET}", extend={"PROJECT": "S"}, patterns_file="patterns/own"))';
  t.strictSame(await transform(rules, RECORD, options), [{ ...RECORD, project: "S", number: "1" }]);
});

t.test("each load of the rules reads it again", async (t) => {
  const options = rulesBeside(t, PATTERNS.join("\n"));
  await transform(RULES, RECORD, options);
  writeFileSync(join(options.fileName, "../patterns/own"), "TICKET %{NOTSPACE:ticket}");
  t.strictSame(await transform(RULES, RECORD, options), [{ ...RECORD, ticket: "OPS-12" }]);
});

t.test("a fault names the file and the place", async (t) => {
  const cases = [
    ["A a\nTICKET\n", /patterns\/own.*line 2 is not a name, a space and a pattern: "TICKET"/],
    ["TICKET a**", /patterns\/own.*multiple repeat at position 2 of "a\*\*", the definition of TICKET/],
    ["OTHER a", /patterns\/own.*unknown grok pattern TICKET at position 4 of "see %\{TICKET\}"/],
  ];
  for (const [contents, message] of cases) await t.rejects(transform(RULES, RECORD, rulesBeside(t, contents)), message);
  await t.rejects(transform(RULES, RECORD, { fileName: join(folderWith(t), "rules.dsl") }), /patterns\/own/);
});

t.test("it is refused under offline, and a record cannot choose it", async (t) => {
  t.match(mistakes(RULES, { offline: true }), [{ code: "E302" }]);
  const chosen = mistakes('e_regex("m", grok("%{A}", patterns_file=v("path")))');
  t.match(chosen, [{ code: "E301", message: "patterns_file must be constant" }]);
});
