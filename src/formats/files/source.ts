import { close, fstatSync, open, read, readSync } from "node:fs";
import { promisify } from "node:util";

const READ_BYTES = 1024 * 1024;
const STANDARD_INPUT = 0;

/** Bytes that are read into the reader's own buffer, so that those of a plain file are never copied. */
export class ByteSource {
  /** Taken from below, and not yet given out. */
  private ahead: Buffer = Buffer.alloc(0);
  private hasEnded = false;

  private constructor(
    /** Gives as many bytes as are ready, and 0 at the end. */
    private readonly fill: (target: Buffer) => Promise<number>,
    readonly close: () => Promise<unknown>,
  ) {}

  /** A file, or `-` for standard input. */
  static async open(path: string): Promise<ByteSource> {
    const isStandardInput = path === "-";
    // A plain read of a pipe or a terminal cannot be called off, and would keep the process from ending.
    if (isStandardInput && !isOnDisk(STANDARD_INPUT)) return ByteSource.of(process.stdin);
    const descriptor = isStandardInput ? STANDARD_INPUT : await promisify(open)(path, "r");
    // A file on disk never makes a reader wait for long, and handing each read to another thread costs more than it does.
    const isAtHand = isOnDisk(descriptor);
    return new ByteSource(
      async (target) =>
        isAtHand
          ? readSync(descriptor, target)
          : (await promisify(read)(descriptor, target, 0, target.length, null)).bytesRead,
      async () => isStandardInput || promisify(close)(descriptor),
    );
  }

  static of(pieces: AsyncIterable<Buffer>): ByteSource {
    const iterator = pieces[Symbol.asyncIterator]();
    let piece: Buffer = Buffer.alloc(0);
    const fill = async (target: Buffer) => {
      while (piece.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        piece = next.value;
      }
      const count = piece.copy(target);
      piece = piece.subarray(count);
      return count;
    };
    return new ByteSource(fill, async () => iterator.return?.());
  }

  /** How many bytes it put into `target`: 0 at the end. */
  async read(target: Buffer): Promise<number> {
    if (this.ahead.length === 0) return this.readOn(target);
    const count = this.ahead.copy(target);
    this.skip(count);
    return count;
  }

  /** The bytes that come next, which stay unread. It waits for more until they are enough, or there are none. */
  async peek(isEnough: (head: Buffer) => boolean): Promise<Buffer> {
    while (!this.hasEnded && !isEnough(this.ahead)) {
      const more = Buffer.allocUnsafe(READ_BYTES);
      this.ahead = Buffer.concat([this.ahead, more.subarray(0, await this.readOn(more))]);
    }
    return this.ahead;
  }

  /** Drops bytes that `peek` has shown. */
  skip(count: number): void {
    this.ahead = this.ahead.subarray(count);
  }

  /** The rest, in pieces that last until the next is asked for. */
  async *pieces(size = READ_BYTES): AsyncGenerator<Buffer> {
    const piece = Buffer.allocUnsafe(size);
    for (let count; (count = await this.read(piece)) > 0;) yield piece.subarray(0, count);
  }

  private async readOn(target: Buffer): Promise<number> {
    const count = this.hasEnded ? 0 : await this.fill(target);
    this.hasEnded = count === 0;
    return count;
  }
}

function isOnDisk(descriptor: number): boolean {
  const status = fstatSync(descriptor);
  return status.isFile() || status.isDirectory();
}
