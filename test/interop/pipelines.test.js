// `npm run bench -- pipeline` runs the same pipelines with the sidecar and without, for their pace.
import t from "tap";
import { versionOf } from "./support/example-loop.js";
import { hasRealLogs, runFluentLogger, runVector } from "./support/real-pipelines.js";

const lines = hasRealLogs ? "real logs" : "generated logs";
const skipWithout = (program) => ({ skip: !versionOf(program) && `${program} is not on the PATH` });
const requestsOf = (metrics) =>
  Object.entries(metrics).filter(([name, count]) => name.startsWith("loglathe_requests_total") && count > 0);

await t.test(`Vector with its http sink and acknowledgements carries ${lines}`, skipWithout("vector"), async (t) => {
  const { arrived, wrong, metrics, recordsPerSecond } = await runVector(t, 120_000, true);
  t.comment(`${Math.round(recordsPerSecond)} records a second`);
  t.strictSame({ arrived, wrong }, { arrived: 120_000, wrong: [] });
  t.match(requestsOf(metrics), { length: 1, 0: [/verdict="taken"/] }, "no request had to be sent again");
});

await t.test(`fluent-logger carries ${lines} into Fluent Bit`, skipWithout("fluent-bit"), async (t) => {
  const { arrived, wrong, metrics, recordsPerSecond } = await runFluentLogger(t, 60_000, true);
  t.comment(`${Math.round(recordsPerSecond)} records a second`);
  t.strictSame({ arrived, wrong }, { arrived: 60_000, wrong: [] });
  t.match(requestsOf(metrics), { length: 1, 0: [/verdict="taken"/] });
  t.ok(requestsOf(metrics)[0][1] < arrived / 2, "its messages were merged");
});
