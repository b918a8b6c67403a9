import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { parse, stringify } from "yaml";
import { folderWith } from "../../support/folder.js";
import { ALERTS, ALERTS_FILE } from "./files.js";

t.setTimeout(600_000);

const CASES = parse(readFileSync(new URL("alert-cases.yaml", import.meta.url), "utf8"));
const MANUAL = readFileSync(new URL("../../../docs/monitoring.md", import.meta.url), "utf8");

function promtool(t, alertname, series, expected) {
  const test = {
    interval: "1m",
    input_series: Object.entries(series).map(([series, values]) => ({ series, values })),
    alert_rule_test: [{ alertname, eval_time: "40m", exp_alerts: expected }],
  };
  const cwd = folderWith(t, { "test.yaml": stringify({ rule_files: [ALERTS_FILE], tests: [test] }) });
  const { status, stdout, stderr, error } = spawnSync("promtool", ["test", "rules", "test.yaml"], { cwd });
  if (error) throw error;
  return status === 0 ? "passed" : `${stdout}${stderr}`;
}

t.strictSame(
  Object.keys(CASES),
  ALERTS.map(({ alert }) => alert),
  "each alert has its cases",
);

for (const { alert, labels: ownLabels, annotations } of ALERTS) {
  t.test(alert, async (t) => {
    const { labels, fires, quiet } = CASES[alert];
    const summary = annotations.summary.replace(/\{\{ \$labels\.(\w+) \}\}/g, (_, name) => labels[name]);
    const firing = { exp_labels: { ...labels, ...ownLabels }, exp_annotations: { ...annotations, summary } };
    t.equal(promtool(t, alert, fires, [firing]), "passed", "fires");
    t.equal(promtool(t, alert, quiet, []), "passed", "stays quiet");
    t.ok(MANUAL.includes(`\`${alert}\``), "is in the manual");
  });
}
