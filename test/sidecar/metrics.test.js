import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { startRoundTrip } from "./round-trip.js";

const OURS = 'listener="otlp-http"';

t.test("no series first appears with an event, and the next hop is counted and timed", async (t) => {
  const { sidecar, hop, send } = await startRoundTrip(t, { rules: 'e_set("b", "2")' });
  const before = await sidecar.metrics();
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  t.has(before, {
    [`loglathe_requests_total{${OURS},verdict="never",cause="next_hop"}`]: 0,
    [`loglathe_next_hop_seconds_count{${OURS}}`]: 0,
    [`loglathe_build_info{version="${version}",node_version="${process.versions.node}"}`]: 1,
  });

  const partial = { partialSuccess: { rejectedLogRecords: "1" } };
  for (const answer of [() => sleep(300, [200, {}]), () => [200, partial], () => [503, {}], () => [400, {}]]) {
    hop.answer = answer;
    await send([{ a: "1" }]);
  }
  await send("not JSON");

  const after = await sidecar.metrics();
  t.strictSame(Object.keys(after), Object.keys(before));
  for (const verdict of ["taken", "partial", "later", "never"])
    t.equal(after[`loglathe_next_hop_requests_total{${OURS},verdict="${verdict}"}`], 1, verdict);
  t.equal(after[`loglathe_next_hop_seconds_count{${OURS}}`], 4, "a malformed request never reaches the next hop");
  t.ok(after[`loglathe_next_hop_seconds_sum{${OURS}}`] > 0.25, "the wait for the answer is in the time");
});
