import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { MAIN } from "../../support/cli.js";
import { folderWith } from "../../support/folder.js";

const RECORDS = '{"who":"李","n":1}\n{"who":"a\\u001b[2J","n":20}\n';

function query(args, input, main = MAIN) {
  return spawnSync(process.execPath, [main, "query", ...args], { input, encoding: "utf8" });
}

t.test("a search alone prints records, and reports a line that is not JSON", async (t) => {
  const { stdout, stderr } = query(["n < 5"], gzipSync(`${RECORDS}oops\n`));
  t.equal(stdout, '{"who":"李","n":1}\n');
  t.match(stderr, /line 3 of standard input is not JSON[^]*1 failed/);
});

t.test("a table lines up, and shows control characters as text", async (t) => {
  const { stdout } = query(["* | select who, n", "--format", "table"], RECORDS);
  t.equal(stdout, "who          n\n──────────  ──\n李           1\na\\u001b[2J  20\n");
  t.match(query(["* | select who", "--format", "table"], '{"who":"a\u202eb\\nc"}').stdout, "a\\u202eb\\nc\n");
});

t.test("a recording, after rules", async (t) => {
  const rules = join(
    folderWith(t, { rules: 'e_set("half", op_div_true(ct_float(v("ratio", default=0)), 2))' }),
    "rules",
  );
  const sql = "via: otlp | select sum(half) as half, sum(id) as ids, max(__time__) as last";
  const { stdout } = query([sql, "test/fixtures/recording-v1", "--rules", rules]);
  t.equal(stdout, '{"half":3,"ids":27021597764222979,"last":1700000000}\n');
});

t.test("without DuckDB, SQL says what to install", async (t) => {
  const folder = folderWith(t);
  for (const path of ["dist", "package.json"]) cpSync(path, join(folder, path), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  for (const name of readdirSync("node_modules").filter((name) => name !== "@duckdb"))
    symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name));
  t.match(query(["* | select 1"], RECORDS, join(folder, "dist/cli/main.js")), {
    status: 1,
    stderr: "npm install @duckdb/node-api",
  });
});
