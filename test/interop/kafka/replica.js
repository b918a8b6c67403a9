import { readFileSync } from "node:fs";
import { folderWith } from "../../support/folder.js";
import { startSidecar } from "../../support/sidecar.js";
import { withFreePorts } from "../support/example-loop.js";

const example = (name) => readFileSync(new URL(`../../../examples/kafka/${name}`, import.meta.url), "utf8");

/** A Collector and its sidecar, as examples/kafka has them but for the ports and the number of workers. */
export async function startReplica(t, daemons, { collector: program, brokers }) {
  const [collectorConfig, sidecarConfig] = await withFreePorts(["collector.yaml", "sidecar.yaml"].map(example));
  const folder = folderWith(t, { "collector.yaml": collectorConfig, "rules.dsl": example("rules.dsl") });
  const start = () => startSidecar(t, `${sidecarConfig}workers: 1\n`, { folder });
  let sidecar = await start();
  const env = { ...process.env, BROKERS: brokers };
  const collector = await daemons.start([program, "--config", "collector.yaml"], { cwd: folder, env });
  // While the test is busy making records, the sidecar can close the idle connection that is then used.
  const metrics = () => sidecar.metrics().catch(() => sidecar.metrics());
  return {
    /** Records that the running sidecar has transformed. */
    transformed: async () => (await metrics())['loglathe_records_in_total{listener="otlp-grpc"}'],
    kill: () => Promise.all([collector.kill(), sidecar.stop("SIGKILL")]),
    freezeSidecar: () => sidecar.signal("SIGSTOP"),
    killSidecar: () => sidecar.stop("SIGKILL"),
    startSidecar: async () => (sidecar = await start()),
    hasRetried: () => /backing off/i.test(collector.log),
  };
}
