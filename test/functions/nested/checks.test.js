import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { transform } from "#dist/formats/transform.js";
import { Explainer } from "#dist/tools/explain/explainer.js";
import { narrate } from "#dist/tools/explain/narration.js";
import { checkMistakes, checkSound, diagnosticsOf } from "../../support/diagnostics.js";

t.test("mistakes in paths and patterns", async (t) => {
  checkMistakes(t, [
    ['e_drop_paths("items[*].token")', "W422", 'e_drop_paths("items.*.token")'],
    ['e_drop_paths("$.items[].token")', "W422", 'e_drop_paths("items.*.token")'],
    ['e_move("hops[0]", "client")', "W422", 'e_move("hops.0", "client")'],
    ['e_set_path(".source.ip", "x")', "W422", 'e_set_path("source.ip", "x")'],
    ['e_drop_paths("a.b, c.*")', "W424", 'e_drop_paths("a.b", "c.*")'],
    ['e_keep_paths(["a.b", "c"])', "W424", 'e_keep_paths("a.b", "c")'],
    ['e_drop_paths("user.pin|user.card")', "W442", /not a regular expression/],
    ['e_set_path("items.*.token", "x")', "W426", /one path, not a pattern/],
    ['e_move("a.b", "a.b")', "W463", /at this path already/],
    ['e_drop_paths("**password")', "E301", /must stand alone between dots.*"\*\*\.name"/],
    ['e_unflatten(sep="")', "E301", /separator is empty/],
    ['e_set_path([], "x")', "E301", /one key at least/],
  ]);
});

t.test("the checker follows what they remove", async (t) => {
  checkMistakes(t, [
    ['e_drop_paths("u.pin")\ne_set("a", v("u.pin"))', "W461", /u\.pin cannot exist here/],
    ['e_keep_paths("k.*")\ne_set("a", v("level"))', "W461", /level cannot exist here/],
    ['e_move("a", "b.c")\ne_set("d", v("a"))', "W461", /a cannot exist here/],
    ['e_set("a", "1")\ne_keep_paths("k.l")', "W463", /never used/],
  ]);
  checkSound(t, [
    'e_keep_paths("**.id")\ne_set("a", v("user.id"))',
    'e_keep_paths("k.*")\ne_set("a", v("k.pod"))',
    'e_move("l.0", "a")\ne_move("l.0", "b")',
    'e_drop_paths("l.0")\ne_move("l.0", "b")',
    'e_drop_fields("a")\ne_set_path("a.b", "x")\ne_set("c", v("a"))',
    'e_drop_fields("a")\ne_move("x", "a.b")\ne_set("c", v("a"))',
    'e_drop_fields("a")\ne_unflatten()\ne_set("c", v("a"))',
    'e_keep_fields("a")\ne_flatten(sep="_")\ne_set("c", v("a_b"))',
    'e_set("a", v("b"))\ne_compact()\ne_set("a", "x", mode="add")',
    'cls> e_drop_paths("**.pin")',
  ]);
  for (const rules of ['e_drop_paths("**.password")', 'e_set_path("user.password", "***")']) {
    t.strictSame(
      diagnosticsOf(rules).map(({ code }) => code),
      ["W405"],
      rules,
    );
  }
});

t.test("--explain shows what each changed, and a write that did not take place", async (t) => {
  const rules = ['e_drop_paths("**.pin")', 'e_move("n", "a.n")', 'e_set_path("l.0.id", 2, mode="fill")', "e_flatten()"];
  const observer = new Explainer();
  const line = '{"l":[{"id":1,"pin":2}],"a":{"pin":3},"n":1}';
  await transform(new Engine(rules.join("\n"), { observer }), ndjson, Buffer.from(line));
  t.strictSame(
    Array.from(narrate(observer.take()[0]), ({ text }) => text),
    [
      ...[rules[0], '- l: [{"id":1,"pin":2}]', '+ l: [{"id":1}]', "- a.pin: 3"],
      ...[rules[1], "+ a.n: 1", "- n: 1"],
      ...[rules[2], 'not written: l.0.id = "2", because the mode fill keeps a field that has a value'],
      ...[rules[3], '- a: {"n":1}', "+ a.n: 1"],
    ],
  );
});
