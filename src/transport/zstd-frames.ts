import { LoglatheError } from "../runtime/errors.js";

const ZSTD_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const LARGEST_BLOCK = 128 * 1024;
/** Fluentd makes a frame of each append, and those can be tiny. */
const GROUP_BYTES = 1024 * 1024;

/** Whole frames, and what they inflate to at most. */
export interface Frames {
  readonly bytes: Buffer;
  readonly mostBytes: number;
}

/** Cuts zstd between its frames, by their block headers (RFC 8878): a frame need not state its size. */
export function* groupsOfFrames(bytes: Buffer): Generator<Frames> {
  let position = 0;
  const take = (count: number) => {
    if (position + count > bytes.length) throw damaged("unexpected end of data");
    position += count;
    return position - count;
  };
  while (position < bytes.length) {
    const start = position;
    let mostBytes = 0;
    while (position < bytes.length && mostBytes < GROUP_BYTES) mostBytes += skipFrame(bytes, take);
    yield { bytes: bytes.subarray(start, position), mostBytes };
  }
}

/** Gives what the frame inflates to at most. `take` goes past some bytes, and gives where they begin. */
function skipFrame(bytes: Buffer, take: (count: number) => number): number {
  const magic = bytes.readUInt32LE(take(4));
  if (magic >>> 4 === SKIPPABLE_MAGIC) {
    take(bytes.readUInt32LE(take(4)));
    return 0;
  }
  if (magic !== ZSTD_MAGIC) throw damaged("incorrect header");
  const flags = bytes[take(1)]!;
  const isSingleSegment = (flags >> 5) & 1;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3]!;
  const sizeBytes = [isSingleSegment, 2, 4, 8][flags >> 6]!;
  take(1 - isSingleSegment + dictionaryBytes + sizeBytes);
  let most = 0;
  for (let isLast = false; !isLast;) {
    const header = bytes.readUIntLE(take(3), 3);
    const type = (["raw", "repeat", "compressed"] as const)[(header >> 1) & 3];
    take(type === "repeat" ? 1 : header >> 3);
    most += type === "compressed" ? LARGEST_BLOCK : header >> 3;
    isLast = (header & 1) === 1;
  }
  const hasChecksum = (flags & 4) !== 0;
  if (hasChecksum) take(4);
  return most;
}

function damaged(reason: string): LoglatheError {
  return new LoglatheError("malformed", `the request is not valid zstd: ${reason}`);
}
