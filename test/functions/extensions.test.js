import { execFileSync } from "node:child_process";
import t from "tap";
import { catalogueOf } from "#dist/functions/catalogue.js";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { dialectNamed } from "#dist/functions/dialects.js";
import { likelySlsFunction } from "#dist/functions/sls.js";
import { evaluate, mistakes } from "../support/rules.js";

const extensions = [...dialectNamed("sls").functions.values()].filter(({ isExtension }) => isExtension);

await t.test("every dialect has loglathe's own functions, and says that they are not portable", async (t) => {
  for (const dialect of DIALECT_NAMES) {
    const lacking = extensions.filter((extension) => dialectNamed(dialect).find(extension.name) !== extension);
    t.strictSame(lacking, [], dialect);
    const marked = catalogueOf(dialect).filter(({ details }) => details?.endsWith("not portable to a cloud."));
    t.strictSame(marked.map(({ name }) => name).sort(), extensions.map(({ name }) => name).sort());
    t.equal(await evaluate('hmac_encoding("a", "k", "MD5")', {}, { dialect }), "ddcf3d210049e7135f61affae73731cd");
  }
  t.match(mistakes('e_set("a", "1")', { dialect: "cls" })[0].message, "the dialect cls has no function e_set");
});

await t.test("each is found in the folder that its name suggests", async (t) => {
  t.strictSame(
    extensions.filter((extension) => likelySlsFunction(extension.name) !== extension).map(({ name }) => name),
    [],
  );
});

await t.test("calling one does not load the other families", async (t) => {
  const script = `
    import { createRequire } from "node:module";
    import { dialectNamed } from "#dist/functions/dialects.js";
    for (const dialect of ${JSON.stringify(DIALECT_NAMES)}) dialectNamed(dialect).find("hmac_encoding");
    console.log(Object.keys(createRequire(process.cwd() + "/").cache).join("\\n"));`;
  const loaded = execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  t.match(loaded, "encoding/index.js");
  t.notMatch(loaded, "user-agent/index.js");
});
