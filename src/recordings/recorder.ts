import { isDeepStrictEqual } from "node:util";
import type { CodecName } from "../shippers/codecs.js";
import { type Pieces, sizeOf } from "../transport/pieces.js";
import type { Protocol } from "../transport/transport.js";
import { withoutSecrets } from "../shippers/vector/secrets.js";
import { CLAIM_MILLISECONDS } from "./claim.js";
import { type ArrivedBatch, fits, type RecordOptions, RecordingWriter, SEGMENTS_PER_CAP } from "./writer.js";

/** The most that may wait for the disk. One batch always may. */
const BACKLOG_BYTES = 32 * 1024 * 1024;
/** About what a waiting batch takes beside its request. */
const OVERHEAD_BYTES = 256;
const UPKEEP_MILLISECONDS = CLAIM_MILLISECONDS / 3;

export const SKIP_CAUSES = ["disk_error", "slow_disk", "too_large", "malformed"] as const;
export type SkipCause = (typeof SKIP_CAUSES)[number];
type StopCause = Extract<SkipCause, "disk_error" | "slow_disk">;

export interface RecorderEvents {
  onRecorded(batches: number): void;
  onSkipped(batches: number, cause: SkipCause): void;
  onStopped(cause: StopCause, error?: unknown): void;
  onResumed(): void;
}

/** Records batches beside the traffic: it never throws, never makes a request wait, and holds a bounded backlog. */
export class Recorder {
  private options: RecordOptions | undefined;
  private writer: RecordingWriter | undefined;
  private readonly backlog: ArrivedBatch[] = [];
  private backlogBytes = 0;
  /** From a fault until a write has succeeded again. */
  private stoppedBy: StopCause | undefined;
  /** After an error the disk is left alone until the next upkeep. */
  private isResting = false;
  private lastWork = Promise.resolve();

  constructor(private readonly events: RecorderEvents) {}

  get isRecording(): boolean {
    return this.options !== undefined && !this.stoppedBy;
  }

  /** Starts, changes or (with undefined) ends the recording. Resolves when all earlier batches are written. */
  configure(options: RecordOptions | undefined): Promise<void> {
    if (isDeepStrictEqual(options, this.options)) return this.lastWork;
    this.options = options;
    this.isResting = false;
    return this.inTurn(async () => {
      await this.closeWriter();
      await this.keepUp(options);
    });
  }

  record(protocol: Protocol, codec: CodecName, request: Pieces): void {
    const { options } = this;
    if (!options) return;
    if (this.isResting) return this.events.onSkipped(1, "disk_error");
    if (
      this.backlogBytes > 0 &&
      (this.stoppedBy === "slow_disk" || this.backlogBytes + sizeOf(request) > BACKLOG_BYTES)
    ) {
      this.stop("slow_disk");
      return this.events.onSkipped(1, "slow_disk");
    }
    const stored = copyToStore(codec, request);
    if (!stored) return this.events.onSkipped(1, "malformed");
    const batch = { arrivedAt: Date.now(), protocol, codec, request: stored };
    if (!fits(batch, options.maxBytes)) return this.events.onSkipped(1, "too_large");
    this.backlogBytes += weightOf(batch);
    if (this.backlog.push(batch) === 1) void this.inTurn(() => this.flush(options));
  }

  private async flush(options: RecordOptions): Promise<void> {
    const batches = this.backlog.splice(0);
    const weight = batches.reduce((sum, batch) => sum + weightOf(batch), 0);
    try {
      while (batches.length > 0 && !this.isResting) {
        this.writer ??= await RecordingWriter.open(options, Date.now());
        this.events.onRecorded(batches.splice(0, await this.writer.append(batches)).length);
      }
    } catch (error) {
      await this.fail(error);
    }
    this.backlogBytes -= weight;
    if (batches.length > 0) {
      this.events.onSkipped(batches.length, "disk_error");
    } else if (this.stoppedBy === "disk_error" || (this.stoppedBy && this.backlogBytes === 0)) {
      this.stoppedBy = undefined;
      this.events.onResumed();
    }
  }

  /** Applies the cap on age, which holds without traffic too, and lets the next batch try a disk that had failed. */
  private async keepUp(options: RecordOptions | undefined): Promise<void> {
    if (!options || options !== this.options) return;
    try {
      if (await this.writer?.isUnlinked()) await this.closeWriter();
      this.writer ??= await RecordingWriter.open(options, Date.now());
      await this.writer.expire(Date.now());
      this.isResting = false;
    } catch (error) {
      await this.fail(error);
    }
    const pause = Math.min(options.maxAgeMilliseconds / SEGMENTS_PER_CAP, UPKEEP_MILLISECONDS);
    setTimeout(() => void this.inTurn(() => this.keepUp(options)), pause).unref();
  }

  private fail(error: unknown): Promise<void> {
    this.isResting = true;
    this.stop("disk_error", error);
    return this.closeWriter();
  }

  private stop(cause: StopCause, error?: unknown): void {
    if (this.stoppedBy !== cause) this.events.onStopped(cause, error);
    this.stoppedBy = cause;
  }

  private async closeWriter(): Promise<void> {
    const { writer } = this;
    this.writer = undefined;
    // A network file system may report a failed write only now.
    await writer?.close().catch((error: unknown) => this.stop("disk_error", error));
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.lastWork = this.lastWork.then(work));
  }
}

/** Undefined for a request of Vector's that is too malformed to be cleared of its secrets. */
function copyToStore(codec: CodecName, request: Pieces): Buffer | undefined {
  try {
    const copy = Buffer.concat(request);
    return codec === "vector" ? Buffer.from(withoutSecrets(copy)) : copy;
  } catch {
    return undefined;
  }
}

function weightOf({ request }: ArrivedBatch): number {
  return request.length + OVERHEAD_BYTES;
}
