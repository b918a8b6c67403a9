import { stringify } from "yaml";
import { folderWith } from "../../support/folder.js";
import { goProgram } from "./go-program.js";

/** With OTEL_COLLECTOR set to its binary, another distribution runs in place of the one built here. */
export const COLLECTOR = goProgram("collector");

/**
 * Starts a Collector that sends each of `pipelines`' `records`, one request for each ten, through an exporter of the
 * `type` with the further `settings`.
 */
export function startSending(t, daemons, pipelines) {
  const [files, receivers, exporters, service] = [{}, {}, {}, { pipelines: {} }];
  for (const [index, { records, type, settings }] of pipelines.entries()) {
    const [receiver, exporter] = [`file_log/${index}`, `${type}/${index}`];
    files[`${index}.log`] = records.map((record) => `${JSON.stringify(record)}\n`).join("");
    receivers[receiver] = {
      include: [`${index}.log`],
      start_at: "beginning",
      operators: [{ type: "json_parser", parse_to: "body" }],
    };
    exporters[exporter] = {
      retry_on_failure: { initial_interval: "50ms", max_interval: "100ms", max_elapsed_time: 0 },
      sending_queue: { block_on_overflow: true, sizer: "items", batch: { min_size: 10, max_size: 10 } },
      ...settings,
    };
    service.pipelines[`logs/${index}`] = { receivers: [receiver], exporters: [exporter] };
  }
  // Its own metrics would take a fixed port.
  service.telemetry = { metrics: { level: "none" } };
  const cwd = folderWith(t, { ...files, "config.yaml": stringify({ receivers, exporters, service }) });
  return daemons.start([COLLECTOR, "--config", "config.yaml"], { cwd });
}
