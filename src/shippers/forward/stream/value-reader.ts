import { endsOfValues, Skipper } from "../../../formats/msgpack/skipper.js";
import { joined, PieceQueue, type Pieces } from "../../../transport/pieces.js";
import { type Header, headerIn, notForward } from "./tokens.js";

/** Gives a stream's next chunk, or undefined at its end. */
export type Source = () => Promise<Buffer | undefined>;

export function sourceOf(chunks: Iterator<Buffer, unknown> | AsyncIterator<Buffer, unknown>): Source {
  return async () => {
    const next = await chunks.next();
    return next.done ? undefined : next.value;
  };
}

/** Reads MessagePack from a stream, no further ahead than it is asked to. */
export class ValueReader {
  /** `cutShort` makes the error for a stream that ends within a value. */
  constructor(
    private readonly source: Source,
    private readonly cutShort: () => Error = () => notForward("the rest of an entry"),
    readonly buffered = new PieceQueue(),
  ) {}

  /** Buffers `bytes`, and gives whether the stream has as many. */
  async has(bytes: number): Promise<boolean> {
    while (this.buffered.size < bytes) {
      const chunk = await this.source();
      if (!chunk) return false;
      this.buffered.push(chunk);
    }
    return true;
  }

  /** A buffer that begins with the next `bytes`, which are not taken. */
  async peek(bytes: number): Promise<Buffer> {
    if (this.buffered.size < bytes && !(await this.has(bytes))) throw this.cutShort();
    return this.buffered.peek(bytes);
  }

  async peekHeader(): Promise<Header> {
    let header: Header | number = 1;
    while (typeof header === "number") header = headerIn(await this.peek(header), 0);
    return header;
  }

  /** Takes the values, up to `most`, that are whole within the first `windowBytes` of the first buffered chunk. */
  takeWholeValues(windowBytes: number, most = Infinity): { bytes: Buffer; ends: readonly number[] } | undefined {
    const ends = endsOfValues(this.buffered.pieces[0]!.subarray(0, windowBytes), most);
    return ends.length > 0 ? { bytes: this.buffered.take(ends.at(-1))[0]!, ends } : undefined;
  }

  async takeHeader(): Promise<Header> {
    const header = await this.peekHeader();
    this.buffered.take(header.size);
    return header;
  }

  async take(bytes: number): Promise<Pieces> {
    if (!(await this.has(bytes))) throw this.cutShort();
    return this.buffered.take(bytes);
  }

  /** Takes `count` whole values. Where they are more than `mostBytes`, it takes nothing and gives undefined. */
  async takeValues(count: number, mostBytes: number): Promise<Pieces | undefined> {
    if (count === 0) return [];
    const skipper = new Skipper(count);
    const earlier = this.buffered.pieces.length;
    for (let index = 0, before = 0; ; index++) {
      const chunk = index < earlier ? this.buffered.pieces[index] : await this.source();
      if (!chunk) throw this.cutShort();
      if (index >= earlier) this.buffered.push(chunk);
      const end = skipper.skip(chunk);
      if (end !== undefined) return before + end <= mostBytes ? this.buffered.take(before + end) : undefined;
      before += chunk.length;
      if (before + skipper.bytesToCome > mostBytes) return undefined;
    }
  }

  /** Takes one value, which has to be small. `expected` says what it is. */
  async takeSmall(mostBytes: number, expected: string): Promise<Buffer> {
    const value = await this.takeValues(1, mostBytes);
    if (!value) throw notForward(expected);
    return joined(value);
  }

  /** Takes `bytes` as they come, holding none of them. */
  async *stream(bytes: number): AsyncGenerator<Buffer> {
    while (bytes > 0) {
      await this.peek(1);
      const chunk = this.buffered.take(Math.min(bytes, this.buffered.pieces[0]!.length))[0]!;
      bytes -= chunk.length;
      yield chunk;
    }
  }
}
