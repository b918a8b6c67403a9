import t from "tap";
import { process } from "../support/rules.js";

async function warningsFor(keys, rules = 'e_table_map(TABLE, "app", "team")') {
  const csv = ["app,team", ...keys.map((key) => `"${key.replaceAll('"', '""')}", padded value `)].join("\n");
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  await process(rules.replace("TABLE", `tab_parse_csv(${JSON.stringify(csv)})`), [{}, {}], { onWarning });
  return warnings;
}

await t.test("a key that an editor or a spreadsheet has changed is quoted in a warning", async (t) => {
  const cases = [
    ["orders ", /white space/, '"orders "'],
    ["\torders", /white space/, String.raw`"\torders"`],
    ["orders\u200b", /invisible/, String.raw`"orders\u200b"`],
    ["web\u00a0shop", /no-break space/, String.raw`"web\u00a0shop"`],
    ["\x1b[32mweb", /control character/, String.raw`"\u001b[32mweb"`],
    ["200.0", /whole number/, '"200.0"'],
    ["200,00", /whole number/, '"200,00"'],
    ["1.23457E+11", /scientific/, '"1.23457E+11"'],
    ["1,234", /thousands/, '"1,234"'],
    ['="007"', /mark for text/, String.raw`"=\"007\""`],
    ["'007", /mark for text/, `"'007"`],
  ];
  for (const [key, message, quoted] of cases) {
    const warnings = await warningsFor(["web", key, key]);
    t.match(warnings, [{ message, example: `${quoted} in row 2 of the column "app"` }], quoted);
    t.equal(warnings.length, 1);
  }
  t.equal((await warningsFor(["orders "], 'e_dict_map(tab_to_dict(TABLE, "app", "team"), "app", "team")')).length, 1);
});

await t.test("ordinary keys get none", async (t) => {
  t.strictSame(await warningsFor(["web shop", "200", "10.0.0.0", "007", "*", "", "1e10", "it's"]), []);
  t.strictSame(await warningsFor(["1.0", "1.1", "2.0"]), [], "versions");
});

await t.test("a table without keys", async (t) => {
  for (const keys of [[], ["", ""]])
    t.match(await warningsFor(keys), [{ message: /no rows/, example: 'the column "app"' }]);
});

await t.test("leading zeros that the table has lost", async (t) => {
  const warningsOn = async (...ids) => {
    const warnings = [];
    const rules = String.raw`e_table_map(tab_parse_csv("id,team\n7,shop\n08,web"), "id", "team")`;
    await process(
      rules,
      ids.map((id) => ({ id })),
      { onWarning: (warning) => warnings.push(warning) },
    );
    return warnings;
  };
  t.match(await warningsOn("009", "007"), [{ message: /leading zeros/, example: 'the key "7"' }]);
  t.strictSame(await warningsOn("7", "08", "009", "0"), []);
});

await t.test("dates that the table spells in another way", async (t) => {
  const rules = 'e_set("app", "2024-03-09"); e_table_map(TABLE, "app", "team")';
  for (const key of ["3/9/2024", "09.03.2024", "2024/03/09", "9-Mar-24", "45360"])
    t.match(await warningsFor([key], rules), [{ message: /YYYY-MM-DD/ }], key);
  t.strictSame(await warningsFor(["2024-03-10"], rules), [], "a day that is merely absent");
});
