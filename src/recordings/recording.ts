import { open, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unreadableFile } from "../values/text-file.js";
import { type Cursor, TRIM_HORIZON } from "./cursor.js";
import { firstSequenceOf, MAGIC, type RecordedBatch } from "./format.js";
import { endOf, findBatch, listSegments, type OnLoss, type Segment, SegmentReader } from "./segment.js";
import { LoglatheError } from "../runtime/errors.js";

/** Polling works on every kind of volume, which watching does not. */
const POLL_MILLISECONDS = 100;

interface ReadOptions {
  readonly from?: Cursor;
  /** Waits for further batches at the end, until `signal` aborts. */
  readonly follow?: boolean;
  readonly signal?: AbortSignal;
  readonly onLoss: OnLoss;
}

/** Whether the path is a folder or a segment, and so to be opened as a recording. It takes nothing from a pipe. */
export async function isRecording(path: string): Promise<boolean> {
  const status = await stat(path).catch(() => undefined);
  if (!status?.isFile()) return status?.isDirectory() ?? false;
  const file = await open(path).catch((error: unknown) => Promise.reject(unreadableFile(path, error)));
  const { buffer } = await file.read(Buffer.alloc(MAGIC.length)).finally(() => file.close());
  return MAGIC.equals(buffer);
}

/** The folder that a sidecar records into, or one segment of it. It may grow and expire while it is read. */
export class Recording {
  private constructor(
    readonly path: string,
    private readonly segments: () => Promise<Segment[]>,
  ) {}

  /** Throws the code `file`. */
  static async open(path: string): Promise<Recording> {
    const unreadable = (error: unknown) => Promise.reject(unreadableFile(path, error));
    if ((await stat(path).catch(unreadable)).isDirectory()) {
      const recording = new Recording(path, () => listSegments(path).catch(unreadable));
      if ((await recording.segments()).length > 0) return recording;
      throw new LoglatheError("file", `${path} is not a recording: it holds no .llrec file`);
    }
    if (!(await isRecording(path)))
      throw new LoglatheError("file", `${path} is neither a recording's folder nor a file of one`);
    const firstSequence = (await findBatch({ path, firstSequence: 0 }))?.sequence ?? 0;
    return new Recording(path, () => Promise.resolve([{ path, firstSequence }]));
  }

  /** That of its folder, which for a listener's own recording is the listener's. */
  get name(): string {
    return basename(firstSequenceOf(basename(this.path)) === undefined ? resolve(this.path) : resolve(this.path, ".."));
  }

  /** The number of the oldest batch, and the one that the next to arrive will get. */
  async range(): Promise<{ first: number; next: number }> {
    const segments = await this.segments();
    const last = segments.at(-1);
    return { first: segments[0]?.firstSequence ?? 0, next: last ? (await endOf(last)).nextSequence : 0 };
  }

  /** Undefined where it has expired or is damaged. */
  async batch(sequence: number): Promise<RecordedBatch | undefined> {
    const segment = (await this.segments()).findLast(({ firstSequence }) => firstSequence <= sequence);
    return segment && findBatch(segment, (batch) => batch.sequence === sequence);
  }

  /** The number at which a cursor starts. Throws the code `usage` where that is out of range. */
  async locate(cursor: Cursor): Promise<number> {
    switch (cursor.kind) {
      case "trim-horizon":
        return (await this.segments())[0]?.firstSequence ?? 0;
      case "latest":
        return (await this.range()).next;
      case "at-timestamp":
        return this.locateTime(cursor.milliseconds);
      default: {
        const { first, next } = await this.range();
        const step = cursor.kind === "after-sequence" ? 1 : 0;
        const start = cursor.sequence + step;
        if (first <= start && start <= next) return start;
        const allowed = `${this.path} takes from ${first - step} to ${next - step}`;
        throw new LoglatheError("usage", `${cursor.kind}:${cursor.sequence} is out of range: ${allowed}`);
      }
    }
  }

  /** The intact batches, in order. */
  async *batches({ from = TRIM_HORIZON, ...options }: ReadOptions): AsyncGenerator<RecordedBatch> {
    const start = await this.locate(from);
    const segments = await this.segments();
    let expected = start;
    let segment = segments.findLast(({ firstSequence }) => firstSequence <= start) ?? segments[0];
    // Without an end that is fixed now, a sidecar that records faster than this reads would keep it going for ever.
    const end = options.follow ? Infinity : (await this.range()).next;
    for (; segment; segment = await this.after(segment)) {
      for await (const batch of this.read(segment, options)) {
        if (batch.sequence >= end) return;
        if (batch.sequence < start) continue;
        if (batch.sequence > expected) options.onLoss(`${this.path}: ${describeGap(expected, batch.sequence - 1)}`);
        expected = batch.sequence + 1;
        yield batch;
      }
      if (options.signal?.aborted) return;
    }
  }

  private async *read(segment: Segment, { follow, signal, onLoss }: ReadOptions): AsyncGenerator<RecordedBatch> {
    const reader = await SegmentReader.open(segment, onLoss);
    if (!reader) return;
    try {
      for (let isGrowing = true; isGrowing;) {
        // Asked before reading: once a later segment exists, this one is complete.
        isGrowing = follow === true && !(await this.after(segment));
        for (let batch; !signal?.aborted && (batch = await reader.next());) yield batch;
        if (signal?.aborted) return;
        if (follow) await this.checkNotRestarted(segment, reader);
        if (isGrowing) await sleep(POLL_MILLISECONDS);
      }
      if (reader.tornBytes > 0) onLoss(`${segment.path}: the last ${reader.tornBytes} bytes are no whole batch`);
    } finally {
      await reader.close();
    }
  }

  /** Expiry removes the oldest segments first, so one that outlasts a deleted one and is no later has been begun anew. */
  private async checkNotRestarted({ firstSequence }: Segment, reader: SegmentReader): Promise<void> {
    if (!(await reader.isDeleted())) return;
    const [oldest] = await this.segments();
    if (oldest && oldest.firstSequence <= firstSequence) {
      throw new LoglatheError(
        "file",
        `${this.path} was deleted while it was followed, and its numbers start again; replay it anew`,
      );
    }
  }

  private async after(segment: Segment): Promise<Segment | undefined> {
    return (await this.segments()).find(({ firstSequence }) => firstSequence > segment.firstSequence);
  }

  private async locateTime(milliseconds: number): Promise<number> {
    const isDue = ({ arrivedAt }: RecordedBatch) => arrivedAt >= milliseconds;
    const { next } = await this.range();
    let earlier: Segment | undefined;
    for (const segment of await this.segments()) {
      const first = await findBatch(segment);
      if (!first) continue;
      if (!earlier && first.arrivedAt > milliseconds) {
        const oldest = `${first.arrivedAt} (${new Date(first.arrivedAt).toJSON()})`;
        throw new LoglatheError(
          "usage",
          `at-timestamp:${milliseconds} is out of range: ${this.path} begins at ${oldest}`,
        );
      }
      if (isDue(first)) return ((earlier && (await findBatch(earlier, isDue))) ?? first).sequence;
      earlier = segment;
    }
    return (earlier && (await findBatch(earlier, isDue)))?.sequence ?? next;
  }
}

function describeGap(first: number, last: number): string {
  return first === last ? `batch ${first} is missing` : `batches ${first} to ${last} are missing`;
}
