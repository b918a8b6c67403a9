import { ESLint } from "eslint";
import t from "tap";
import typescript from "typescript-eslint";
import { noImportCycle } from "../../../scripts/no-import-cycle.js";
import { folderWith } from "../../support/folder.js";

t.test("the linter names each import that leads back to its file", async (t) => {
  const cwd = folderWith(t, {
    "a.ts": 'import "./leaf.js";\nimport type { B } from "./in/b.js";',
    "in/b.ts": 'export * from "../c.js";\nimport "../leaf.js";',
    "c.ts": 'await import("./a.js");',
    "leaf.ts": '// import "./a.js";\nimport "node:fs";\nimport "./absent.js";',
    "outside.ts": 'import "./a.js";\nimport "./leaf.js";',
  });
  const overrideConfig = {
    files: ["**/*.ts"],
    languageOptions: { parser: typescript.parser },
    plugins: { own: { rules: { cycle: noImportCycle } } },
    rules: { "own/cycle": "error" },
  };
  const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(".");
  t.strictSame(results.flatMap(({ messages }) => messages.map(({ line, message }) => `${line}: ${message}`)).sort(), [
    "1: This import leads back here: ../c.ts → ../a.ts → b.ts.",
    "1: This import leads back here: a.ts → in/b.ts → c.ts.",
    "2: This import leads back here: in/b.ts → c.ts → a.ts.",
  ]);
});
