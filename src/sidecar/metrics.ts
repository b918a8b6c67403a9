import type * as Prometheus from "prom-client";
import type { Counts } from "../engine/counts.js";
import { lazyPackage } from "../runtime/lazy.js";
import { readManifest } from "../runtime/manifest.js";
import type { LaterCause, NeverCause, Verdict } from "../transport/transport.js";
import { usageOfWorkers } from "../workers/usage.js";

const prometheus = lazyPackage<typeof Prometheus>("prom-client");
const LATENCY_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

/** The causes that each verdict can have. As keys, so that a new cause does not compile until it is here. */
const CAUSES = {
  taken: { "": 0 },
  partial: { "": 0 },
  later: { busy: 0, unauthenticated: 0, not_ready: 0, next_hop: 0, abandoned: 0 } satisfies Record<LaterCause, 0>,
  never: { malformed: 0, too_large: 0, next_hop: 0 } satisfies Record<NeverCause, 0>,
} satisfies Record<Verdict["kind"], object>;

/** Says whose a series or a log line is. It is empty for what the listeners without a name or rules have in common. */
export type Owner = { readonly listener?: string };

export interface ListenerReadings {
  readonly name: string;
  readonly isServing: boolean;
  readonly isCurrent: boolean;
  readonly inFlight: { readonly bytes: number };
}

/** What is read from the sidecar at each scrape. */
export interface Readings {
  isReady(): boolean;
  listeners(): readonly ListenerReadings[];
  readyWorkers(): number;
  inFlightBytes(): number;
  isRecording(): boolean;
}

export type Metrics = ReturnType<typeof createMetrics>;

/** Every metric. No label holds text from a request, so their number is bounded. */
export function createMetrics(readings: Readings) {
  const { Counter, Gauge, Histogram, Registry } = prometheus();
  const registry = new Registry();
  const declare = <Label extends string>(name: string, help: string, labelNames: Label[] = []) => ({
    name,
    help,
    labelNames,
    registers: [registry],
  });
  const counter = <Label extends string>(name: string, help: string, ...labels: Label[]) =>
    new Counter(declare(`loglathe_${name}_total`, help, labels));
  const gauge = <Label extends string>(name: string, help: string, ...labels: Label[]) =>
    new Gauge(declare(`loglathe_${name}`, help, labels));
  const latency = (name: string, help: string) =>
    new Histogram({ ...declare(`loglathe_${name}_seconds`, help, ["listener"]), buckets: LATENCY_SECONDS });
  const reading = (name: string, help: string, read: () => number) =>
    new Gauge({
      ...declare(name, help),
      collect() {
        this.set(read());
      },
    });
  const listenerReading = (name: string, help: string, read: (listener: ListenerReadings) => number | boolean) =>
    new Gauge({
      ...declare(`loglathe_listener_${name}`, help, ["listener"]),
      collect() {
        for (const listener of readings.listeners()) this.set({ listener: listener.name }, Number(read(listener)));
      },
    });

  const versions = { version: readManifest().version, node_version: process.versions.node };
  gauge("build_info", "Always 1. Its labels are the versions that run.", "version", "node_version").set(versions, 1);
  reading("loglathe_ready", "1 while /readyz answers 200.", () => Number(readings.isReady()));
  reading("loglathe_workers", "Workers that have the rules loaded.", () => readings.readyWorkers());
  reading("loglathe_in_flight_bytes", "Bytes of requests not yet answered.", () => readings.inFlightBytes());
  reading("loglathe_recording", "1 while batches are being recorded.", () => Number(readings.isRecording()));
  reading("loglathe_rules_current", "0 while any rules that run are older than those in the files.", () =>
    Number(readings.listeners().every(({ isCurrent }) => isCurrent)),
  );
  listenerReading("ready", "1 while the listener's rules are loaded.", ({ isServing }) => isServing);
  listenerReading(
    "rules_current",
    "0 while the listener does not run what the files say.",
    ({ isCurrent }) => isCurrent,
  );
  listenerReading("in_flight_bytes", "Bytes of the listener's unanswered requests.", ({ inFlight }) => inFlight.bytes);
  reading("process_resident_memory_bytes", "Resident memory of all processes.", residentBytes);
  reading("process_start_time_seconds", "When the process started.", () => performance.timeOrigin / 1000);
  new Counter({
    ...declare("process_cpu_seconds_total", "CPU time of all processes."),
    collect() {
      const { user, system } = process.cpuUsage();
      this.reset();
      this.inc((user + system) / 1e6 + usageOfWorkers().cpuSeconds);
    },
  });

  const records: Record<keyof Counts, Prometheus.Counter<"listener">> = {
    in: counter("records_in", "Records given to the rules.", "listener"),
    out: counter("records_out", "Records that the rules gave back.", "listener"),
    dropped: counter("records_dropped", "Records that the rules dropped.", "listener"),
    split: counter("records_split", "Records that became more than one.", "listener"),
    failed: counter("records_failed", "Records that were handled by on_error.", "listener"),
  };
  const metrics = {
    registry,
    records,
    rejected: counter("records_rejected", "Records that the next hop rejected in a partial success.", "listener"),
    ruleErrors: counter(
      "rule_errors",
      "Failed records, by line of the rules; 0 where no rule is at fault.",
      "line",
      "listener",
    ),
    requests: counter("requests", "Requests, by what they were answered.", "listener", "verdict", "cause"),
    requestSeconds: latency("request", "Time from a request's arrival to its answer, the next hop's included."),
    transformSeconds: latency("transform", "Time that a request waited for a worker and spent in it."),
    nextHopRequests: counter("next_hop_requests", "Messages to the next hop, by their outcome.", "listener", "verdict"),
    nextHopSeconds: latency("next_hop", "Time from sending a message to the next hop to its answer or its failure."),
    batchesRecorded: counter("batches_recorded", "Batches written to the recording.", "listener"),
    batchesUnrecorded: counter(
      "batches_unrecorded",
      "Batches that the recording had to leave out.",
      "cause",
      "listener",
    ),
    workerRestarts: counter("worker_restarts", "Workers that were lost and replaced.", "cause", "listener"),
    reloads: counter("reloads", "Reloads, by their result.", "result"),
    rulesLoadedAt: gauge("rules_loaded_timestamp_seconds", "When the rules that run were loaded."),
    restartNeeded: gauge("restart_needed", "1 while the configuration has changes that only a restart applies."),
    stores: {
      up: gauge("store_up", "0 if the last load or look-up failed.", "store", "listener"),
      lastSuccess: gauge(
        "store_last_success_timestamp_seconds",
        "When a load or a look-up last succeeded.",
        "store",
        "listener",
      ),
      failures: counter("store_failures", "Loads and look-ups that failed, each try counted.", "store", "listener"),
      lookups: counter("store_lookups", "Look-ups, by whether the cache had the answer.", "store", "cache", "listener"),
      rows: gauge("store_rows", "Rows of the table in use.", "store", "listener"),
      outOfMemory: counter(
        "store_out_of_memory",
        "Loads that were given up because they would not fit.",
        "store",
        "listener",
      ),
      refusedKeys: counter(
        "store_refused_keys",
        "Keys that a store refused, or whose values were unusable.",
        "store",
        "listener",
      ),
      roundTrips: counter("store_round_trips", "Requests that look-ups sent.", "store", "listener"),
    },
  };
  // A counter that first appears as 1 shows no increase.
  for (const result of ["success", "failure"]) metrics.reloads.inc({ result }, 0);
  startWorkerSeries(metrics, {});
  metrics.ruleErrors.inc({ line: 0 }, 0);
  return metrics;
}

export function startWorkerSeries(metrics: { workerRestarts: Prometheus.Counter }, owner: Owner): void {
  for (const cause of ["memory", "hang", "crash"]) metrics.workerRestarts.inc({ cause, ...owner }, 0);
}

/** Starts a listener's series at zero, so that `increase()` sees the first loss too. */
export function startListenerSeries(metrics: Metrics, listener: string, hasNextHop: boolean): void {
  for (const counter of [...Object.values(metrics.records), metrics.rejected]) counter.inc({ listener }, 0);
  for (const [verdict, causes] of Object.entries(CAUSES)) {
    for (const cause of Object.keys(causes)) metrics.requests.inc({ listener, verdict, cause }, 0);
    if (hasNextHop) metrics.nextHopRequests.inc({ listener, verdict }, 0);
  }
  metrics.requestSeconds.zero({ listener });
  metrics.transformSeconds.zero({ listener });
  if (hasNextHop) metrics.nextHopSeconds.zero({ listener });
}

function residentBytes(): number {
  return process.memoryUsage.rss() + usageOfWorkers().residentBytes;
}
