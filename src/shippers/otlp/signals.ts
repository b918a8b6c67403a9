import type { SignalName } from "../../transport/transport.js";

/** OTLP's kinds of data. Rules run on logs; the others pass through, so that one exporter can serve all pipelines. */
export const SIGNALS = {
  logs: signal("logs", "logs.v1.LogsService", "rejectedLogRecords"),
  metrics: signal("metrics", "metrics.v1.MetricsService", "rejectedDataPoints"),
  traces: signal("traces", "trace.v1.TraceService", "rejectedSpans"),
};

export type Signal = ReturnType<typeof signal>;

function signal(name: SignalName, service: string, rejectedKey: string) {
  return { name, grpcPath: `/opentelemetry.proto.collector.${service}/Export`, httpPath: `/v1/${name}`, rejectedKey };
}
