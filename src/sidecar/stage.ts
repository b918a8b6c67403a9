import type { Counts } from "../engine/outcome.js";
import type { Recorder } from "../recordings/recorder.js";
import type { CodecName } from "../shippers/codecs.js";
import type { Cargo, Protocol, Stage, Verdict } from "../transport/transport.js";
import { hasCode, UnavailableError } from "../runtime/errors.js";
import { currentLimits } from "../runtime/limits.js";
import { describeVerdict } from "./facts.js";
import type { Log } from "./log.js";
import type { Metrics } from "./metrics.js";
import type { Processed } from "../workers/messages.js";
import type { WorkerPool } from "../workers/pool.js";

/** Results get more room than requests, since to refuse them is to waste the work. */
const GROWTH_ALLOWED = 2;

/** The bytes of all listeners' unanswered requests. */
export class InFlight {
  bytes = 0;

  /** What the others hold decides, so that small requests cannot keep a large one out for ever. */
  admit(bytes: number, cargo: Cargo): (() => void) | undefined {
    if (this.bytes >= currentLimits().in_flight_bytes * (cargo === "results" ? GROWTH_ALLOWED : 1)) return undefined;
    let held = bytes;
    this.bytes += held;
    return () => {
      this.bytes -= held;
      held = 0;
    };
  }
}

/** What all listeners share. */
export interface Shared {
  /** It is replaced at a reload. */
  readonly pool: WorkerPool;
  readonly inFlight: InFlight;
  readonly metrics: Metrics;
  readonly recorder: Recorder;
  readonly log: Log;
}

/** One listener's way to the workers, and the account of what it carries. */
export class ListenerStage implements Stage {
  private readonly labels: { listener: string };

  constructor(
    listener: string,
    private readonly protocol: Protocol,
    private readonly shared: Shared,
  ) {
    this.labels = { listener };
    const { records, rejected } = shared.metrics;
    for (const counter of [...Object.values(records), rejected]) counter.inc(this.labels, 0);
  }

  admit(bytes: number, cargo: Cargo): (() => void) | undefined {
    return this.shared.inFlight.admit(bytes, cargo);
  }

  async transform(codec: CodecName, request: Buffer, maxBytes: number): Promise<Buffer[]> {
    this.shared.recorder.record(this.protocol, codec, request);
    const startedAt = performance.now();
    try {
      const processed = await this.shared.pool.transform(codec, request, { maxBytes });
      this.shared.metrics.transformSeconds.observe(this.labels, (performance.now() - startedAt) / 1000);
      this.count(processed);
      return processed.messages;
    } catch (error) {
      // The shipper is told the message, and a compile error's quotes the rules.
      if (hasCode(error, "malformed") || error instanceof UnavailableError) throw error;
      throw new UnavailableError("the rules are not loaded", { cause: error });
    }
  }

  report(verdict: Verdict, seconds: number): void {
    const { metrics, log } = this.shared;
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

  private count({ counts, failures }: Processed): void {
    const { metrics, log } = this.shared;
    for (const [name, counter] of Object.entries(metrics.records)) {
      const count = counts[name as keyof Counts];
      if (count > 0) counter.inc(this.labels, count);
    }
    for (const {
      first: { line, column },
      count,
    } of failures) {
      metrics.ruleErrors.inc({ line }, count);
      log.warn("records failed", { ...this.labels, line, column, count });
    }
  }
}
