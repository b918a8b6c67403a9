import type { ListenerConfig } from "../config/schema.js";
import type { Counts } from "../engine/counts.js";
import type { Recorder } from "../recordings/recorder.js";
import { UnavailableError } from "../runtime/errors.js";
import type { Batch } from "../transport/stage.js";
import type { Client, Protocol, Verdict } from "../transport/transport.js";
import type { Totals } from "../workers/messages.js";
import { describeVerdict, isQuotable } from "./facts.js";
import type { Log } from "./log.js";
import { type Metrics, type Owner, startListenerSeries } from "./metrics.js";
import type { Recorders } from "./recorders.js";

/** Where all listeners tell of what they carry. */
export interface Telemetry {
  readonly metrics: Metrics;
  readonly recorders: Recorders;
  readonly log: Log;
}

/** The metrics, log lines and recording of one listener. */
export class ListenerAccount {
  private readonly labels: { listener: string };
  /** For the metrics that listeners can have in common. */
  private readonly owner: Owner;
  private readonly protocol: Protocol;
  private readonly recorder: Recorder;

  constructor(
    { name, endpoint, isSeparate }: ListenerConfig,
    private readonly telemetry: Telemetry,
  ) {
    this.labels = { listener: name };
    this.owner = isSeparate ? this.labels : {};
    this.protocol = endpoint.protocol;
    this.recorder = telemetry.recorders.of(this.owner);
    startListenerSeries(telemetry.metrics, name, this.protocol !== "processor");
    telemetry.metrics.ruleErrors.inc({ line: 0, ...this.owner }, 0);
  }

  /** Records a batch, and counts what `transform` makes of it. */
  async follow({ codec, request }: Batch, transform: () => Promise<Totals>): Promise<void> {
    const { metrics } = this.telemetry;
    this.recorder.record(this.protocol, codec, request);
    const startedAt = performance.now();
    this.count(await transform().catch(withoutQuotation));
    metrics.transformSeconds.observe(this.labels, (performance.now() - startedAt) / 1000);
  }

  /** The same client, with each of its messages timed and counted. */
  measured(client: Client): Client {
    const { nextHopRequests, nextHopSeconds } = this.telemetry.metrics;
    return {
      emptyMessage: client.emptyMessage,
      close: () => client.close(),
      send: async (message, options) => {
        const stopTimer = nextHopSeconds.startTimer(this.labels);
        const verdict = await client.send(message, options);
        stopTimer();
        nextHopRequests.inc({ ...this.labels, verdict: verdict.kind });
        return verdict;
      },
    };
  }

  countFailed(records: number): void {
    const { metrics, log } = this.telemetry;
    metrics.records.failed.inc(this.labels, records);
    metrics.ruleErrors.inc({ line: 0, ...this.owner }, records);
    log.warn("records were too large for the next hop", { ...this.labels, count: records });
  }

  report(verdict: Verdict, seconds: number): void {
    const { metrics, log } = this.telemetry;
    const facts = { ...this.labels, verdict: verdict.kind, cause: "cause" in verdict ? verdict.cause : "" };
    metrics.requests.inc(facts);
    metrics.requestSeconds.observe(this.labels, seconds);
    switch (verdict.kind) {
      case "taken":
        return log.debug("a request was taken", { ...this.labels, seconds });
      case "partial":
        metrics.rejected.inc(this.labels, Math.max(0, verdict.rejected));
        return log.error("the next hop rejected records", { ...this.labels, ...describeVerdict(verdict) });
      case "later":
        return log.warn("a request must be sent again", { ...this.labels, ...describeVerdict(verdict) });
      case "never":
        return log.error("a request was refused for good", { ...this.labels, ...describeVerdict(verdict) });
    }
  }

  private count({ counts, failures }: Totals): void {
    const { metrics, log } = this.telemetry;
    for (const [name, counter] of Object.entries(metrics.records)) {
      const count = counts[name as keyof Counts];
      if (count > 0) counter.inc(this.labels, count);
    }
    for (const {
      first: { line, column },
      count,
    } of failures) {
      metrics.ruleErrors.inc({ line, ...this.owner }, count);
      log.warn("records failed", { ...this.labels, line, column, count });
    }
  }
}

/** The shipper and the log are told the message, and a compile error's quotes the rules. */
function withoutQuotation(error: unknown): never {
  if (isQuotable(error)) throw error;
  throw new UnavailableError("the rules do not compile", { cause: error });
}
