// Next hops that take less than `max_message_bytes` says, and results that are far larger than their request.
import t from "tap";
import { forEach, MARK, marked, startRoutes } from "../support/routes.js";

const HOP_BYTES = 100_000;
const numbered = (count) => Array.from({ length: count }, (_, n) => ({ n, text: "x".repeat(1000) }));
const HUGE = { n: "huge", text: "é".repeat(HOP_BYTES * 2), short: "kept" };
/** Their next hops answer alike when they are busy and when a message is too large. */
const AMBIGUOUS = ["vector", "otlp-grpc", "forward"];

/** Has the next hop refuse what is too large for it, and gives how often it has. */
function limit({ hop }) {
  const refused = { count: 0 };
  hop.answer = ({ payload }) => (payload.length > HOP_BYTES && ++refused.count ? "too large" : "take");
  return refused;
}

await t.test("a next hop with a lower limit", async (t) => {
  const { sidecar, relays } = await startRoutes(t);

  await forEach(t, "gets the request in halves, and later ones cut to fit", relays, async (t, route) => {
    const [refused, records] = [limit(route), numbered(700)];
    t.equal(await route.outcome(records), "taken");
    t.strictSame(route.arrivals(), marked(records));
    refused.count = 0;
    t.equal(await route.outcome(records), "taken");
    t.strictSame([refused.count, route.arrivals()], [0, marked(records)]);
  });

  const ambiguous = relays.filter(({ name }) => AMBIGUOUS.includes(name));
  await forEach(t, "gets a record that is too large with its longest values cut", ambiguous, async (t, route) => {
    limit(route);
    const outcomes = await Promise.all([route.outcome([{ n: 0 }, HUGE, { n: 2 }]), route.outcome(numbered(20))]);
    t.strictSame(outcomes, ["taken", "taken"]);
    const arrivals = route.arrivals();
    const [shortened] = arrivals.splice(
      arrivals.findIndex(({ n }) => n === "huge"),
      1,
    );
    t.match(shortened, { text: /^é{10000,50000}$/, short: "kept", __error__: /its longest values were cut/ });
    t.equal(arrivals.length, 22, "its neighbours arrive, once");
    if (route.name === "forward") t.strictSame(arrivals, marked([{ n: 0 }, { n: 2 }, ...numbered(20)]), "and in order");
    t.equal((await sidecar.metrics())[`loglathe_records_failed_total{listener="${route.listener}"}`], 1);
  });

  await forEach(t, "changes no record while it is only busy", relays, async (t, route) => {
    for (const takesEmpty of [false, true]) {
      route.hop.answer = ({ payload }) => (takesEmpty && payload.length === 0 ? "take" : "busy");
      t.equal(await route.outcome([HUGE, ...numbered(3)]), "retry");
      t.strictSame(route.arrivals(), []);
    }
  });
});

for (const [title, nextHop] of Object.entries({
  "its own limit": {},
  max_message_bytes: { max_message_bytes: HOP_BYTES },
})) {
  for (const policy of ["keep", "drop"]) {
    await t.test(`a Forward record over ${title}, with on_error: ${policy}`, async (t) => {
      const { sidecar, relays } = await startRoutes(t, { on_error: policy }, { names: ["forward"], nextHop });
      const [route] = relays;
      limit(route);
      const expected = (n) => (policy === "keep" ? ["huge", n] : [n]);
      t.equal(await route.outcome([HUGE, { n: 1 }]), "taken", "as the first that the next hop ever gets");
      t.strictSame(
        route.arrivals().map(({ n }) => n),
        expected(1),
      );

      await Promise.all([[HUGE], [{ n: 2 }]].map((records) => route.sender.send(records, { ack: false })));
      const arrivals = await route.untilArrived(expected(2).length);
      t.strictSame(
        arrivals.map(({ n }) => n),
        expected(2),
        "without acknowledgements",
      );
      await sidecar.untilMetric("loglathe_in_flight_bytes", (bytes) => bytes === 0);
      t.equal((await sidecar.metrics())['loglathe_records_failed_total{listener="forward"}'], 2);
    });
  }
}

await t.test("under on_error: drop, oversized records hold nothing up though they are the very first", async (t) => {
  const start = async (t) => (await startRoutes(t, { on_error: "drop" }, { names: AMBIGUOUS })).relays;
  await forEach(t, "several are dropped once a neighbour is taken", await start(t), async (t, route) => {
    limit(route);
    t.equal(await route.outcome([HUGE, HUGE, HUGE, { n: 1 }]), "taken");
    t.strictSame(route.arrivals(), marked([{ n: 1 }]));
  });
  await forEach(t, "one without neighbours is cut, and the next is dropped", await start(t), async (t, route) => {
    limit(route);
    t.strictSame([await route.outcome([HUGE]), await route.outcome([HUGE])], ["taken", "taken"]);
    t.match(route.arrivals(), { length: 1, 0: { seen: "yes", __error__: /its longest values were cut/ } });
  });
});

await t.test("a full Forward receiver costs no record under on_error: drop", async (t) => {
  const { relays } = await startRoutes(t, { on_error: "drop" }, { names: ["forward"] });
  const [route] = relays;
  route.hop.answer = ({ payload }) => (payload.length === 0 ? "take" : "busy");
  t.equal(await route.outcome([HUGE]), "retry");
  route.reset();
  t.equal(await route.outcome([HUGE]), "taken");
  t.strictSame(route.arrivals(), marked([HUGE]));
});

await t.test("results many times the bytes in flight", async (t) => {
  const rules = `e_if(e_has("parts"), e_split("parts"))\n${MARK}`;
  const { sidecar, relays } = await startRoutes(t, { rules, limits: { in_flight_bytes: "1MiB" } });
  const records = Array.from({ length: 8 }, (_, n) => ({ n, parts: "a,".repeat(79) + "z", text: "x".repeat(50_000) }));
  await forEach(t, "leave in slices, as fast as the next hop takes them", relays, async (t, route) => {
    const release = route.hop.stall();
    const answered = route.outcome(records);
    await sidecar.untilMetric("loglathe_in_flight_bytes", (bytes) => bytes > 1_000_000);
    await new Promise((resolve) => setTimeout(resolve, 500));
    const held = (await sidecar.metrics()).loglathe_in_flight_bytes;
    t.ok(held < 10_000_000, `${held} bytes of 32 MB wait`);
    release();
    t.equal(await answered, "taken");
    t.strictSame(
      route.arrivals().map(({ n }) => n),
      records.flatMap(({ n }) => Array(80).fill(n)),
    );
  });

  await forEach(t, "are given up with their request, and the worker goes on", relays, async (t, route) => {
    route.hop.answer = () => "busy";
    t.equal(await route.outcome(records), "retry");
    route.reset();
    t.equal(await route.outcome([{ n: 1 }]), "taken");
    t.has(await sidecar.metrics(), { loglathe_in_flight_bytes: 0, 'loglathe_worker_restarts_total{cause="crash"}': 0 });
  });
});
