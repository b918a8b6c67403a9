import t from "tap";
import { storeSettings } from "#dist/engine/options.js";
import { dialectNamed } from "#dist/functions/dialects.js";
import { compileRules } from "#dist/language/compiler.js";
import { lookup } from "#dist/language/declare.js";
import { fieldName } from "#dist/language/types.js";
import { Lookups } from "#dist/resources/lookups.js";
import { RuleError, UnavailableError } from "#dist/runtime/errors.js";
import { limitsOf } from "#dist/runtime/limits.js";
import { execute } from "../support/execution.js";
import { until } from "../support/stores.js";

/** Rules with `ask(field, output)`, whose store answers a key with its upper case and keeps each request. */
function withStore(text, stores = {}) {
  const store = {
    name: "memory",
    secrets: ["hunter2"],
    retryBudget: { first: 1, longest: 1, retries: 2 },
    requests: [],
    failures: 0,
    async fetch(keys, fetch) {
      store.requests.push(keys);
      await new Promise(setImmediate);
      if (store.failures-- > 0) throw new Error("down, for hunter2");
      for (const key of keys) fetch.answer(key, key.toUpperCase());
    },
    weigh: (answer) => answer.length,
    close() {},
  };
  const ask = lookup({
    name: "ask",
    params: { field: fieldName, output: fieldName },
    connect({ field, output }, context) {
      const lookups = new Lookups(store, context);
      return (record) =>
        lookups.ask(record.text(field), (answer) => {
          if (answer === "BAD") throw new RuleError("a bad answer");
          record.write(output, answer);
        });
    },
  });
  const sls = dialectNamed("sls");
  const dialect = { ...sls, find: (name) => (name === "ask" ? ask : sls.find(name)) };
  const context = {
    dialect,
    params: new Map(),
    timezone: "UTC",
    now: Date.now,
    stores: storeSettings({ stores }),
    limits: limitsOf(),
  };
  const rules = compileRules(text, "rules", context);
  const run = async (records, limits) => {
    return (await execute(rules, records, limits)).map(({ record, error, output }) => ({
      ...record,
      ...(output && { output }),
      ...(error && { error: `${error.line}: ${error.message}` }),
    }));
  };
  return { store, run };
}

const keyed = (...keys) => keys.map((k) => ({ k }));
const column = (records, name) => records.map((record) => record[name]);

t.test("a batch's keys travel together, each once, and known ones not at all", async (t) => {
  const { store, run } = withStore('ask("k", "v")');
  t.strictSame(column(await run(keyed("a", "b", "a")), "v"), ["A", "B", "A"]);
  t.strictSame(column(await run(keyed("c", "a", "d", "b")), "v"), ["C", "A", "D", "B"]);
  t.strictSame(store.requests, [
    ["a", "b"],
    ["c", "d"],
  ]);
});

t.test("order holds among records that wait, pass, leave early and are dropped", async (t) => {
  const { run } = withStore(`
e_if(e_match("k", "copy"), e_coutput("audit"))
e_if(e_match("k", "skip"), e_set("v", "-"), e_match("k", "[^s].*"), e_compose(ask("k", "v"), e_set("after", 1)))
e_drop(e_match("v", "GONE"))
e_set("end", 1)`);
  t.strictSame(await run(keyed("a", "skip", "gone", "copy")), [
    { k: "a", v: "A", after: "1", end: "1" },
    { k: "skip", v: "-", end: "1" },
    { k: "copy", output: "audit" },
    { k: "copy", v: "COPY", after: "1", end: "1" },
  ]);
});

t.test("splits before and after two look-ups in a row", async (t) => {
  const { store, run } = withStore('e_split("k", sep=";")\nask("k", "v")\ne_split("v")\nask("v", "w")');
  t.strictSame(column(await run(keyed("a,b;c", "d")), "w"), ["A", "B", "C", "D"]);
  t.strictSame(store.requests, [
    ["a,b", "c", "d"],
    ["A", "B", "C", "D"],
  ]);
});

t.test("a failure takes all parts of its record, which stays as it came, and no other", async (t) => {
  const { run } = withStore(
    'e_split("k")\nask("k", "v")\ne_if(e_match("v", "X"), e_set("n", ct_int(v("v"))))\nask("v", "w")',
  );
  t.match(await run(keyed("a,bad,b", "c", "d,x")), [
    { k: "a,bad,b", v: undefined, error: "2: ask: a bad answer" },
    { k: "c", w: "C", error: undefined },
    { k: "d,x", v: undefined, error: /^3: ct_int/ },
  ]);
});

t.test("parts count towards the limit across a look-up", async (t) => {
  const { run } = withStore('e_split("k", sep=";")\nask("k", "v")\ne_split("v")');
  t.match(await run(keyed("a,b;c,d"), { split_records: 3 }), [{ error: /split_records/ }]);
  t.equal((await run(keyed("a,b;c,d"), { split_records: 4 })).length, 4);
});

t.test("batches that overlap keep their own answers", async (t) => {
  const { run } = withStore('ask("k", "v")\nask("v", "w")');
  const batches = await Promise.all([run(keyed("a", "b")), run(keyed("b", "c"))]);
  t.strictSame(column(batches.flat(), "w"), ["A", "B", "B", "C"]);
});

t.test("more records wait than a round holds, and then again with more to carry", async (t) => {
  const { store, run } = withStore(
    'ask("k", "v")\ne_set("pad", op_mul(v("v"), 500))\nask("v", "w")\ne_drop_fields("pad")',
  );
  const keys = Array.from({ length: 12_000 }, (_, index) => `k${index}`);
  const results = await run(keyed(...keys));
  t.equal(column(results, "w").join(), keys.join().toUpperCase());
  t.ok(store.requests.length > 2 && store.requests.length < 50, `${store.requests.length} round trips`);
});

t.test("a store is tried again, then fails the batch and no record", async (t) => {
  const { store, run } = withStore('ask("k", "v")');
  store.failures = 2;
  t.strictSame(await run(keyed("a")), [{ k: "a", v: "A" }]);
  store.failures = 3;
  await t.rejects(run(keyed("a", "b")), new UnavailableError("memory: down, for ***"));
  t.strictSame(await run(keyed("b")), [{ k: "b", v: "B" }]);
});

t.test("a store that hangs is given up at the deadline", async (t) => {
  const { store, run } = withStore('ask("k", "v")', { deadlineMilliseconds: 20 });
  store.fetch = () => new Promise(() => undefined);
  await t.rejects(run(keyed("a")), new UnavailableError("memory: no answer came in time"));
});

t.test("with mark, records go on at once until the store is back", async (t) => {
  const { store, run } = withStore('ask("k", "v")', { onUnavailable: "mark" });
  await run(keyed("a"));
  store.failures = 3;
  const error = "1: ask: memory: down, for ***";
  t.strictSame(await run(keyed("b", "a")), [
    { k: "b", error },
    { k: "a", v: "A" },
  ]);
  t.strictSame(await run(keyed("c")), [{ k: "c", error }]);
  await until(async () => (await run(keyed("d")))[0].v === "D");
});
