import { type FileHandle, open, readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { unreadableFile } from "../values/text-file.js";
import {
  ENTRY_HEADER_BYTES,
  ENTRY_MARKER,
  firstSequenceOf,
  readEntryHeader,
  readVersion,
  type RecordedBatch,
  SEGMENT_HEADER_BYTES,
  VERSION,
} from "./format.js";
import { LoglatheError } from "../runtime/errors.js";

const READ_AHEAD_BYTES = 256 * 1024;

/** One file of a recording. */
export interface Segment {
  readonly path: string;
  readonly firstSequence: number;
}

/** Told what a reader had to pass over. The text quotes nothing of a batch. */
export type OnLoss = (description: string) => void;

/** Oldest first. */
export async function listSegments(folder: string): Promise<Segment[]> {
  return (await readdir(folder)).sort().flatMap((name) => {
    const firstSequence = firstSequenceOf(name);
    return firstSequence === undefined ? [] : [{ path: join(folder, name), firstSequence }];
  });
}

/** Reads the intact entries of a segment, which may still be growing. */
export class SegmentReader {
  /** One more than the highest number on an intact header so far. */
  nextSequence: number;
  /** The file from `offset` on, as far as it has been read. */
  private window: Buffer = Buffer.alloc(0);
  private offset = 0;
  private size = 0;
  /** Where the bytes begin that no entry has accounted for. */
  private accountedFor = 0;

  private constructor(
    private readonly segment: Segment,
    private readonly file: FileHandle,
    private readonly onLoss: OnLoss,
  ) {
    this.nextSequence = segment.firstSequence;
  }

  /** Undefined where the segment has expired since it was listed. */
  static async open(segment: Segment, onLoss: OnLoss = () => undefined): Promise<SegmentReader | undefined> {
    try {
      return new SegmentReader(segment, await open(segment.path), onLoss);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw unreadableFile(segment.path, error);
    }
  }

  /** Once `next` has given nothing, the bytes at the end that are no whole entry. */
  get tornBytes(): number {
    return this.size > SEGMENT_HEADER_BYTES ? Math.max(0, this.size - this.accountedFor) : 0;
  }

  /** Undefined at the end of what has been written so far. */
  async next(): Promise<RecordedBatch | undefined> {
    for (;;) {
      const wanted = this.offset === 0 ? this.takeSegmentHeader() : this.takeEntry();
      if (typeof wanted === "object") return wanted;
      if (wanted > this.window.length && !(await this.load(wanted))) return undefined;
    }
  }

  /** Whether its path now names another file, or none. */
  async isDeleted(): Promise<boolean> {
    const named = await stat(this.segment.path, { bigint: true }).catch(() => undefined);
    return named?.ino !== (await this.file.stat({ bigint: true })).ino;
  }

  close(): Promise<void> {
    return this.file.close();
  }

  /** This and `takeEntry` give the number of bytes that the window must hold for their next step. */
  private takeSegmentHeader(): number {
    if (this.window.length < SEGMENT_HEADER_BYTES) return SEGMENT_HEADER_BYTES;
    const version = readVersion(this.window);
    if (version !== undefined && version !== VERSION) {
      const { path } = this.segment;
      throw new LoglatheError(
        "file",
        `${path} is of format version ${version}, and this loglathe reads only version ${VERSION}`,
      );
    }
    this.advance(SEGMENT_HEADER_BYTES);
    if (version !== undefined) this.accountedFor = this.offset;
    return ENTRY_HEADER_BYTES;
  }

  private takeEntry(): RecordedBatch | number {
    const { window, offset } = this;
    if (window.length < ENTRY_HEADER_BYTES) return ENTRY_HEADER_BYTES;
    const header = readEntryHeader(window, offset);
    if (!header) {
      const marker = window.indexOf(ENTRY_MARKER, 1);
      this.advance(marker === -1 ? window.length - ENTRY_MARKER.length + 1 : marker);
      return ENTRY_HEADER_BYTES;
    }
    const { sequence, arrivedAt, kind, length, checksum } = header;
    const end = ENTRY_HEADER_BYTES + length;
    if (window.length < end) return end;

    if (this.accountedFor < offset) this.lose(`bytes ${this.accountedFor} to ${offset - 1} are damaged`);
    this.advance(end);
    this.accountedFor = this.offset;
    this.nextSequence = Math.max(this.nextSequence, sequence + 1);
    const request = window.subarray(ENTRY_HEADER_BYTES, end);
    if (crc32(request) !== checksum) this.lose(`batch ${sequence} is damaged`);
    else if (!kind) this.lose(`batch ${sequence} is of a kind that only a later loglathe reads`);
    else return { sequence, arrivedAt, ...kind, request };
    return ENTRY_HEADER_BYTES;
  }

  private advance(bytes: number): void {
    this.window = this.window.subarray(bytes);
    this.offset += bytes;
  }

  /** Reads a new window, since batches hold on to parts of the old one. False where the file is too short. */
  private async load(bytes: number): Promise<boolean> {
    this.window = Buffer.alloc(0);
    try {
      this.size = (await this.file.stat()).size;
      if (this.size - this.offset < bytes) return false;
      const buffer = Buffer.allocUnsafe(Math.min(this.size - this.offset, Math.max(bytes, READ_AHEAD_BYTES)));
      const { bytesRead } = await this.file.read(buffer, 0, buffer.length, this.offset);
      this.window = buffer.subarray(0, bytesRead);
      return bytesRead >= bytes;
    } catch (error) {
      throw unreadableFile(this.segment.path, error);
    }
  }

  private lose(what: string): void {
    this.onLoss(`${this.segment.path}: ${what}`);
  }
}

/** The first intact batch of the segment that `isWanted` accepts. */
export async function findBatch(
  segment: Segment,
  isWanted: (batch: RecordedBatch) => boolean = () => true,
): Promise<RecordedBatch | undefined> {
  const reader = await SegmentReader.open(segment);
  try {
    for (let batch; (batch = await reader?.next());) if (isWanted(batch)) return batch;
    return undefined;
  } finally {
    await reader?.close();
  }
}

/** The number after the segment's last whole entry, and whether a part of another follows that. */
export async function endOf(segment: Segment): Promise<{ nextSequence: number; isTorn: boolean }> {
  const reader = await SegmentReader.open(segment);
  try {
    while (await reader?.next());
    return { nextSequence: reader?.nextSequence ?? segment.firstSequence, isTorn: Boolean(reader?.tornBytes) };
  } finally {
    await reader?.close();
  }
}
