// No pattern and no throttling fails a healthy record, or keeps a shipper from its answer.
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { familyOf } from "../../bench/support/usage.js";
import { forEach, startRoutes } from "../support/routes.js";

const RULES = String.raw`
e_if(e_has("words"), e_set("hit", regex_match(v("words"), r"^(\w+\s?)+$")))
e_if(e_has("pairs"), e_set("hit", regex_match(v("pairs"), r"^(a+)+\1b")))`;
const LIMITS = { record_milliseconds: 100, batch_milliseconds: 150 };

const { sidecar, routes } = await startRoutes(t, { rules: RULES, limits: LIMITS });

/** What the rules made of `records`, and how many of them failed. */
async function carry(t, route, records) {
  const failed = async () => (await sidecar.metrics())[`loglathe_records_failed_total{listener="${route.listener}"}`];
  const before = await failed();
  t.equal(await route.outcome(records), "taken");
  return { hits: route.arrivals().map(({ hit }) => hit), failed: (await failed()) - before };
}

const alternating = (count, even, odd) => Array.from({ length: count }, (_, n) => (n % 2 ? odd : even));

await forEach(t, "a nested repeat gives its result on lines that it does not match", routes, async (t, route) => {
  const words = "the connection to the upstream server was reset while its answer was read";
  const results = await carry(t, route, alternating(200, { words }, { words: `${words}!` }));
  t.strictSame(results, { hits: alternating(200, "true", "false"), failed: 0 });
});

await forEach(t, "of a pattern that cannot be linear, only the slow records fail", routes, async (t, route) => {
  const results = await carry(t, route, alternating(40, { pairs: "aab" }, { pairs: `${"a".repeat(60)}!` }));
  t.strictSame(results, { hits: alternating(40, "true", undefined), failed: 20 });
  if (!route.hop) return;
  await route.outcome(Array(5).fill({ pairs: `${"a".repeat(60)}!` }));
  t.match(route.arrivals().at(-1).__error__, /batch_milliseconds/, "the last of them no longer get the whole limit");
});

await t.test("a worker that is throttled", { skip: process.platform !== "linux" }, async (t) => {
  const [, worker] = familyOf(sidecar.child.pid);
  let isThrottled = true;
  const throttling = (async () => {
    while (isThrottled) {
      process.kill(worker, "SIGSTOP");
      await sleep(LIMITS.record_milliseconds * 1.5);
      process.kill(worker, "SIGCONT");
      await sleep(2);
    }
  })();
  await forEach(t, "fails no record", routes, async (t, route) => {
    // Each takes about a tenth of its limit, and so is stopped at least once on every try.
    const results = await carry(t, route, Array(2).fill({ pairs: `${"a".repeat(19)}!` }));
    t.strictSame(results, { hits: ["false", "false"], failed: 0 });
  });
  isThrottled = false;
  await throttling;
});
