import t from "tap";
import { compile } from "#dist/index.js";

/** What an observer hears of `records`, a line an event. */
async function observe(rules, ...records) {
  const [declared, events] = [[], []];
  const note = (name, describe) => (point, _, detail) => events.push(`${name} ${describe(detail) ?? point.text}`);
  const plain = (name) => note(name, () => undefined);
  const observer = {
    declare: ({ kind, line, column, text, parent }) => declared.push([kind, line, column, text, parent?.column]),
    begin: () => events.push("begin"),
    enter: plain("enter"),
    leave: plain("leave"),
    drop: plain("drop"),
    decide: (point, _, holds) => events.push(`${holds} ${point.text}`),
    skip: note("skip", ({ key, text, mode }) => `${key.name}=${text} ${mode.name}`),
    emit: note("emit", (sent) => sent.output),
    split: note("split", (parts) => parts.length),
    finish: () => events.push("finish"),
    fail: ({ error }) => events.push(`fail ${error.line}:${error.column}`),
  };
  return { declared, events, results: await compile(rules, { observer }).process(records) };
}

t.test("every operation and condition is declared with its place", async (t) => {
  const { declared } = await observe('e_drop()\ne_if(v("a") and v("b"), DROP)');
  t.strictSame(declared, [
    ["operation", 1, 1, "e_drop()", undefined],
    ["operation", 2, 1, 'e_if(v("a") and v("b"), DROP)', undefined],
    ["condition", 2, 6, 'v("a") and v("b")', 1],
    ["condition", 2, 6, 'v("a")', 6],
    ["condition", 2, 17, 'v("b")', 6],
    ["operation", 2, 25, "DROP", 1],
  ]);
});

t.test("conditions and drops", async (t) => {
  const rule = 'e_if(v("a"), DROP)';
  const { events } = await observe(rule, { a: 1 }, {});
  t.strictSame(events, [
    ...["begin", `enter ${rule}`, 'true v("a")', "enter DROP", "drop DROP"],
    ...["begin", `enter ${rule}`, 'false v("a")', `leave ${rule}`, "finish"],
  ]);
});

t.test("each part of a split leaves it", async (t) => {
  const { events } = await observe('e_split("a")\ne_output("x")', { a: "1,2" });
  const part = ['leave e_split("a")', 'enter e_output("x")', "emit x", 'drop e_output("x")'];
  t.strictSame(events, ["begin", 'enter e_split("a")', "split 2", ...part, ...part]);
});

t.test("skipped writes and failures", async (t) => {
  const rules = 'e_set("a", 2, "b", "", "c", None, "d", 4, mode="add-auto")\ne_set("e", ct_int(v("a")))';
  const { events } = await observe(rules, { a: "x" });
  t.strictSame(
    events.filter((event) => /^(skip|fail)/.test(event)),
    ["skip a=2 add-auto", "skip b= add-auto", "skip c=null add-auto", "fail 2:12"],
  );
});

t.test("an observer changes no result", async (t) => {
  const rules = `
    e_switch(not v("a"), e_coutput("none"), v("a") == "x" or v("b"), e_compose(e_split("b"), e_keep(v("b") != "2")))
    e_set("c", op_if(v("b"), ct_int(v("b")), op_coalesce(v("a"), "neither")))`;
  const records = [{}, { a: "x", b: "1,2,3" }, { a: "y" }, { a: "y", b: "1,z" }];
  t.strictSame((await observe(rules, ...records)).results, await compile(rules).process(records));
});
