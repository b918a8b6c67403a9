import { once } from "node:events";
import { createServer } from "node:net";
import t from "tap";
import { rangeAt, startLanguageServer } from "../../support/language-client.js";

const { child, connection, open } = await startLanguageServer(t);
const at = (line, character) => ({ position: { line, character } });

t.test("diagnostics follow the edits, and count in UTF-16", async (t) => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const file = await open(`# 😀${end}e_set("😀日", str_uper(v("a")))${end}`);
    const message = /unknown function str_uper\ndid you mean str_upper/;
    t.match(file.diagnostics, [{ code: "E201", severity: 1, range: rangeAt(1, 13, 21), message }], JSON.stringify(end));
    t.strictSame(await file.edit({ range: rangeAt(1, 18), newText: "p" }), []);
  }
});

t.test("the last of many quick edits is the one that is checked", async (t) => {
  const file = await open("");
  const typing = [...'e_set("a", "${salt}")'].map((newText, column) =>
    file.edit({ range: rangeAt(0, column), newText }),
  );
  await Promise.all(typing);
  t.match(file.diagnostics, [{ code: "W401", severity: 2 }]);
  t.strictSame(await file.after("textDocument/didClose"), []);
  t.equal(await file.ask("hover", at(0, 1)), null);
});

t.test("a half-typed file has completion, hover and signatures", async (t) => {
  const file = await open('e_if(e_has("a"\ne_set("😀", F_TIME, mode="fi\nDROP');
  const items = await file.ask("completion", at(1, 28));
  t.match(
    items.find(({ label }) => label === '"fill"'),
    { textEdit: { range: rangeAt(1, 25, 28), newText: '"fill"' } },
  );
  t.equal(items.length, 6);
  t.match(
    (await file.ask("completion", at(1, 3))).find(({ label }) => label === "e_set"),
    { detail: /^e_set\(key, value/, documentation: { value: "Writes values to fields." } },
  );

  const hoverAt = async (...position) => (await file.ask("hover", at(...position)))?.contents.value;
  t.match(await hoverAt(1, 2), /e_set\(key, value.*Writes values to fields.*- `mode`.*# gives/s);
  t.match(await hoverAt(1, 13), 'F_TIME = "__time__"');
  t.match(await hoverAt(1, 21), /^`mode`: .*default `"overwrite"`$/);
  t.equal(await hoverAt(2, 0), "Drops the record.");
  t.equal(await hoverAt(1, 7), undefined);

  const { signatures, activeParameter } = await file.ask("signatureHelp", at(1, 12));
  const [{ label, parameters }] = signatures;
  t.equal(label, 'e_set(key, value, …, mode="overwrite")');
  t.equal(label.slice(...parameters[activeParameter].label), "value");
  t.equal(await file.ask("signatureHelp", at(2, 4)), null);
});

t.test("a quick fix corrects the mistake at the caret", async (t) => {
  const file = await open('e_set("😀", str_uper(v("a")))\ne_sett("b", 1)');
  const actions = await file.ask("codeAction", { range: rangeAt(0, 14), context: { diagnostics: [] } });
  t.match(actions, [{ title: "Change to str_upper", kind: "quickfix", isPreferred: true }]);
  t.equal(actions.length, 1);
  await file.edit(actions[0].edit.changes[file.uri][0]);
  t.strictSame(
    file.diagnostics.map(({ range }) => range),
    [rangeAt(1, 0, 6)],
  );
});

t.test("a quick fix silences that one warning, wherever it stands", async (t) => {
  for (const [rules, line, newText] of [
    ['e_set("a", "${x}")', 0, "# loglathe: ignore W401\n"],
    ['e_set(\r\n  "a",\r\n  "${x}",\r\n)', 2, "  # loglathe: ignore W401\r\n"],
    ['e_set(\n"a", """one\ntwo""", "b", "${x}")', 0, "# loglathe: ignore W401\n"],
    ['# a note\ne_set("a", \\\n"${x}")', 1, "# loglathe: ignore W401\n"],
  ]) {
    const file = await open(`${rules}\ne_set("z", "\${y}")`);
    const actions = await file.ask("codeAction", { range: file.diagnostics[0].range, context: { diagnostics: [] } });
    const [edit] = actions.at(-1).edit.changes[file.uri];
    t.strictSame(edit, { range: rangeAt(line, 0), newText }, rules);
    t.strictSame(
      (await file.edit(edit)).map(({ message }) => /\$\{.}/.exec(message)[0]),
      ["${y}"],
    );
  }
});

t.test("no store is contacted, and no file is needed", async (t) => {
  let connections = 0;
  const store = createServer((socket) => (connections++, socket.destroy())).listen(0, "127.0.0.1");
  await once(store, "listening");
  t.teardown(() => store.close());
  const table = `res_rds_mysql("127.0.0.1:${store.address().port}", "u", "p", "d", table="t")`;
  const file = await open(`e_table_map(${table}, "a", "b")\ne_set("c", res_file("absent.txt"))`);
  t.strictSame(file.codes, []);
  await file.edit({ range: rangeAt(0, 0), newText: "\n" });
  t.equal(connections, 0);
});

t.test("requests are answered while a check runs away", async (t) => {
  const file = await open("KEEP");
  const order = [];
  const newText = `e_keep(regex_match("${"a".repeat(60)}!", r"^(?=a)(a+)+\\1$"))`;
  await Promise.all([
    file.edit({ newText }).then(() => order.push("diagnostics")),
    file.ask("hover", at(0, 1)).then(({ contents }) => order.push(/e_keep/.exec(contents.value)[0])),
  ]);
  t.strictSame(order, ["e_keep", "diagnostics"]);
  t.strictSame(file.codes, ["W402"]);
});

t.test("the server ends when it is told to", async (t) => {
  await connection.sendRequest("shutdown");
  void connection.sendNotification("exit");
  t.strictSame(await once(child, "exit"), [0, null]);
});
