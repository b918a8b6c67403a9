import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import t from "tap";
import { folderWith } from "../../support/folder.js";
import { startLanguageServer } from "../../support/language-client.js";

const CLS = '// a comment\nfields_set("a", "${salt}")';
const folder = folderWith(t, {
  "broken.yaml": "rules_file: [cls.dsl",
  "other.json": '["cls.dsl"]',
  "sidecar.yaml": [
    "rules_file: rules/cls.dsl",
    "dialect: cls",
    "params: { salt: pepper }",
    "listeners:",
    "  - { protocol: processor, listen: 0, tls: { cert_file: absent.pem } }",
    "  - { protocol: processor, listen: 0, rules_file: own.dsl, dialect: sls }",
  ].join("\n"),
  "rules/cls.test.yaml": "rules_file: cls.dsl\ntests: []",
  "rules/tested.test.yaml": "rules_file: tested.dsl\ndialect: cls\nparams: { salt: 1 }",
  "secret.hcl": 'rules_file = "secret.dsl"\nparams = { key = "${LOGLATHE_UNSET}", short = "${LOGLATHE_ABSENT:-abc}" }',
});
const uriOf = (path) => pathToFileURL(join(folder, path)).href;
const { connection, messages, open } = await startLanguageServer(t, {
  rootUri: uriOf(""),
  initializationOptions: { params: { region: "eu" } },
});

t.test("a file has the settings of the configuration that names it", async (t) => {
  const file = await open(CLS, uriOf("rules/cls.dsl"));
  t.strictSame(file.codes, []);
  const labels = (await file.ask("completion", { position: { line: 1, character: 0 } })).map(({ label }) => label);
  t.strictSame([labels.includes("fields_set"), labels.includes("e_set")], [true, false]);
  t.strictSame((await open('e_set("a", "${salt}")', uriOf("own.dsl"))).codes, [], "a listener's come first");
  t.strictSame((await open(CLS, uriOf("rules/tested.dsl"))).codes, [], "or else of its tests");
  t.not((await open(CLS, uriOf("cls.dsl"))).codes.length, 0, "but not of one that names another");

  writeFileSync(join(folder, "sidecar.yaml"), "rules_file: rules/cls.dsl\ndialect: cls");
  await file.after("workspace/didChangeWatchedFiles", { changes: [] });
  t.strictSame(file.codes, ["W401"], "and follows its changes");
});

t.test("a parameter that the editor's environment lacks is not judged", async (t) => {
  const rules = ["key", "short"].map((name) => `e_set("${name}", aes_encrypt(v("a"), "\${${name}}"))`);
  const { diagnostics } = await open(rules.join("\n"), uriOf("secret.dsl"));
  t.strictSame(
    diagnostics.map(({ code, range }) => [code, range.start.line]),
    [["E301", 1]],
  );
});

t.test("any other file has the editor's settings", async (t) => {
  const file = await open('e_set("a", "${region}")');
  t.strictSame(file.codes, []);
  const configure = (settings) => file.after("workspace/didChangeConfiguration", { settings });
  await connection.sendNotification("workspace/didChangeConfiguration", { settings: {} });
  await file.after("textDocument/didSave");
  t.strictSame(file.codes, [], "which empty ones do not undo");

  for (const [dialect, rules] of [
    ["lts", 'e_set("a", 1)'],
    ["bls", '// a comment\ne_set("a", 1)'],
    ["cls", '// a comment\nfields_set("a", 1)'],
  ]) {
    await configure({ loglathe: { dialect, params: [], path: "loglathe" } });
    t.strictSame(await file.edit({ newText: rules }), [], dialect);
  }
  t.strictSame(messages, []);
  await configure({ dialect: "clz" });
  t.match(messages, ["the setting dialect must be one of sls, lts, bls, cls; did you mean cls?"]);
});
