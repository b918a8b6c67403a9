import { Recorder, SKIP_CAUSES } from "../recordings/recorder.js";
import type { Log } from "./log.js";
import type { Metrics } from "./metrics.js";
import { hasCode } from "../runtime/errors.js";

/** A recorder that accounts for itself in the sidecar's metrics and log. */
export function createRecorder({ batchesRecorded, batchesUnrecorded }: Metrics, log: Log): Recorder {
  for (const cause of SKIP_CAUSES) batchesUnrecorded.inc({ cause }, 0);
  return new Recorder({
    onRecorded: (batches) => batchesRecorded.inc(batches),
    onSkipped(batches, cause) {
      batchesUnrecorded.inc({ cause }, batches);
      if (cause === "too_large") log.warn("a batch is larger than record.max_bytes, and is not recorded");
    },
    onStopped(cause, error) {
      const { code, path } = (error ?? {}) as NodeJS.ErrnoException;
      const reason = hasCode(error, "file") ? error.message : undefined;
      log.error("the recording has stopped, and the traffic goes on", { cause, code, path, reason });
    },
    onResumed: () => log.info("the recording goes on"),
  });
}
