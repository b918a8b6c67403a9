import { join } from "node:path";
import { Recorder, SKIP_CAUSES } from "../recordings/recorder.js";
import type { RecordOptions } from "../recordings/writer.js";
import { hasCode } from "../runtime/errors.js";
import type { Log } from "./log.js";
import type { Metrics, Owner } from "./metrics.js";

/** The recordings of a sidecar. A separate listener has a folder of its name, and the others share the one above it. */
export class Recorders {
  private readonly byListener = new Map<string | undefined, Recorder>();

  constructor(
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {
    this.startSeries({});
  }

  get areRecording(): boolean {
    return this.byListener.size > 0 && [...this.byListener.values()].every(({ isRecording }) => isRecording);
  }

  of(owner: Owner): Recorder {
    if (!this.byListener.has(owner.listener)) this.byListener.set(owner.listener, this.create(owner));
    return this.byListener.get(owner.listener)!;
  }

  /** Each gets an equal part of `maxBytes`, so that a busy listener cannot push out the batches of a quiet one. */
  async configure(options: RecordOptions | undefined): Promise<void> {
    const partOf = (whole: RecordOptions, listener = "") => ({
      ...whole,
      directory: join(whole.directory, listener),
      maxBytes: Math.floor(whole.maxBytes / this.byListener.size),
    });
    await Promise.all(
      Array.from(this.byListener, ([listener, recorder]) => recorder.configure(options && partOf(options, listener))),
    );
  }

  private create(owner: Owner): Recorder {
    const { log, metrics } = this;
    this.startSeries(owner);
    return new Recorder({
      onRecorded: (batches) => metrics.batchesRecorded.inc(owner, batches),
      onSkipped(batches, cause) {
        metrics.batchesUnrecorded.inc({ cause, ...owner }, batches);
        if (cause === "too_large") log.warn("a batch is larger than record.max_bytes, and is not recorded", owner);
      },
      onStopped(cause, error) {
        const { code, path } = (error ?? {}) as NodeJS.ErrnoException;
        const reason = hasCode(error, "file") ? error.message : undefined;
        log.error("the recording has stopped, and the traffic goes on", { ...owner, cause, code, path, reason });
      },
      onResumed: () => log.info("the recording goes on", owner),
    });
  }

  private startSeries(owner: Owner): void {
    this.metrics.batchesRecorded.inc(owner, 0);
    for (const cause of SKIP_CAUSES) this.metrics.batchesUnrecorded.inc({ cause, ...owner }, 0);
  }
}
