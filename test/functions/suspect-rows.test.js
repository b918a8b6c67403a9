import t from "tap";
import { process } from "../support/rules.js";

async function read(rules, lines) {
  const warnings = [];
  const records = lines.map((content) => ({ content }));
  const results = await process(rules, records, { onWarning: ({ message }) => warnings.push(message) });
  return { users: results.map(({ record }) => record.user), warnings };
}

const RULES = 'e_csv("content", "id, user, note")';

await t.test("a cell that goes on in the next line", async (t) => {
  const { users, warnings } = await read(RULES, ['1,ana,"first', 'second"', '2,bo,"a ""b""']);
  t.strictSame(users, ["ana", undefined, "bo"]);
  t.match(warnings, { length: 1, 0: /^a row ends inside a quoted cell/ });
});

await t.test("another separator", async (t) => {
  t.match(await read(RULES, ["1;ana;1,5"]), { users: ["5"], warnings: [/enough with sep=";"$/] });
  t.match((await read('e_tsv("content", "id, user")', ["1,ana"])).warnings, [/sep=","$/]);
});

await t.test("sound rows, and ones that are merely short, get no warning", async (t) => {
  const lines = ['1,ana,"a\nb"', '2,bo,5" disk', '3,cy,""', "4,a;b", '5,"a;b;c"', "6,di,a;b;c", ""];
  t.strictSame((await read(RULES, lines)).warnings, []);
});
