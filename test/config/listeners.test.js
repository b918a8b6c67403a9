import { join } from "node:path";
import t from "tap";
import { loadConfig } from "#dist/config/load.js";
import { loglathe } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const configOf = (top, ...listeners) =>
  `${top}\nlisteners:\n${listeners.map((keys) => `  - { protocol: processor, listen: 0, ${keys} }\n`).join("")}`;
const load = (text, name = "c.yaml") => loadConfig(join(folderWith(t, { [name]: text, "own.dsl": "KEEP" }), name));

t.test("a listener's keys take the place of the top level's", async (t) => {
  const top = "rules: DROP\ndialect: lts\nparams: { a: 1, b: 2 }";
  const { listeners } = load(configOf(top, "", "name: shop", "params: { a: 3 }, types: keep", "rules_file: own.dsl"));
  t.strictSame(
    listeners.map(({ name, isSeparate, rules: { text, options } }) => [
      name,
      isSeparate,
      text,
      options.params,
      options.types,
    ]),
    [
      ["processor", false, "DROP", { a: "1", b: "2" }, undefined],
      ["shop", true, "DROP", { a: "1", b: "2" }, undefined],
      ["processor-3", true, "DROP", { a: "3" }, "keep"],
      ["processor-4", true, "KEEP", { a: "1", b: "2" }, undefined],
    ],
  );
  t.equal(listeners[0].rules, listeners[1].rules, "a name alone takes no further workers");
  const hcl = 'dialect = "lts"\nlisteners "processor" {\nname = "shop"\nlisten = 0\nrules = "KEEP"\n}';
  t.match(load(hcl, "c.hcl").listeners, [{ name: "shop", rules: { text: "KEEP", options: { dialect: "lts" } } }]);
});

t.test("mistakes name the listener", async (t) => {
  const MARK = "rules: KEEP\nstores: { on_unavailable: mark }";
  for (const [text, expected] of [
    [configOf("", "name: a", "name: b"), "the configuration needs the key rules_file, or rules"],
    [configOf("", "rules: KEEP", "dialect: cls"), "listeners[1] needs the key rules_file, or rules, since the top"],
    [configOf("", "rules: KEEP, rules_file: own.dsl"), "listeners[0].rules cannot be given beside rules_file"],
    [configOf("", "rules: own.dsl"), "listeners[0].rules takes the rules themselves"],
    [configOf("", "rules_file: none.dsl"), "listeners[0].rules_file is of no use"],
    [configOf("rules: KEEP", "name: ../up"), "listeners[0].name must be up to 63 letters"],
    [configOf("rules: KEEP", "name: shop", "name: Shop"), "listeners[1].name is also the name of listeners[0]"],
    [configOf("rules: KEEP", "name: processor-2", ""), "listeners[0].name is also the name of listeners[1]"],
    [configOf(MARK, "on_error: drop"), "listeners[0].on_error cannot be drop beside stores.on_unavailable"],
  ]) {
    const { mistakes } = t.throws(() => load(text));
    t.match([mistakes.length, mistakes[0].message], [1, expected]);
  }
});

t.test("check covers every listener's rules, and run takes one listener's", async (t) => {
  const cwd = folderWith(t, {
    "good.yaml": configOf('rules: e_set("by", "top")', "name: shop", `name: bank, rules: 'e_set("by", "bank")'`),
    "in.ndjson": "{}\n",
    "bad.yaml": configOf("rules: KEEP", "", "rules: e_sett()", "rules: e_dorp()"),
  });
  const run = (...args) => loglathe(args, cwd);
  t.match(await run("check", "bad.yaml"), { status: 1, stderr: /bad.yaml:4:.*e_sett[^]*bad.yaml:5:.*e_dorp/ });
  t.match(await run("run", "good.yaml", "in.ndjson", "--listener", "bank"), { status: 0, stdout: '{"by":"bank"}' });
  t.match(await run("run", "good.yaml", "in.ndjson"), { status: 2, stderr: "add --listener with one of shop, bank" });
  t.match(await run("run", "good.yaml", "in.ndjson", "--listener", "post"), {
    status: 2,
    stderr: "has no listener post",
  });
});
