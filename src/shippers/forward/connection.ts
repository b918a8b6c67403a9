import type { Socket } from "node:net";
import { decodeMsgpack } from "../../formats/msgpack/reader.js";
import { encodeMsgpack } from "../../formats/msgpack/writer.js";
import { abandonedError } from "../../transport/delivery/verdicts.js";
import { ReadQueue } from "../../transport/freeing.js";
import type { Value } from "../../values/value.js";
import { type Source, ValueReader } from "./stream/value-reader.js";

/** Ample for an acknowledgement or a step of the handshake, which come from a peer that has proved nothing yet. */
const CONTROL_BYTES = 4096;
const READ_AHEAD_BYTES = 64 * 1024;

/** A socket that carries MessagePack values. It is read only as fast as they are asked for. */
export class Connection {
  /** Where `reader` gets its bytes. A session puts its own rules around `nextChunk` here. */
  source: Source = () => this.nextChunk();
  readonly reader = new ValueReader(() => this.source(), abandonedError, new ReadQueue());
  private readonly arrived: Buffer[] = [];
  private arrivedBytes = 0;
  private ending: { readonly error?: Error } | undefined;
  private wake: (() => void) | undefined;

  constructor(readonly socket: Socket) {
    const end = (error?: Error) => {
      this.ending ??= { error };
      this.wake?.();
    };
    socket.on("error", end).on("end", end);
    socket.on("close", () => end());
    socket.on("data", (chunk: Buffer) => {
      this.arrived.push(chunk);
      if ((this.arrivedBytes += chunk.length) > READ_AHEAD_BYTES) socket.pause();
      this.wake?.();
    });
  }

  /** Whether `nextChunk` would not have to wait. */
  get hasArrived(): boolean {
    return this.arrived.length > 0;
  }

  async nextChunk(): Promise<Buffer | undefined> {
    if (!this.hasArrived && !this.ending) {
      this.socket.resume();
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    const chunk = this.arrived.shift();
    if (!chunk && this.ending?.error) throw this.ending.error;
    this.arrivedBytes -= chunk?.length ?? 0;
    return chunk;
  }

  /** The next value, decoded: an acknowledgement or a step of the handshake. */
  async receive(): Promise<Value> {
    if (!(await this.reader.has(1))) throw new Error("the connection was closed");
    return decodeMsgpack(await this.reader.takeSmall(CONTROL_BYTES, "a handshake or an acknowledgement"));
  }

  send(value: Value): void {
    this.socket.write(encodeMsgpack(value));
  }

  /** Cuts the connection where `work` takes longer than `milliseconds`, which makes it fail. */
  async within<T>(
    milliseconds: number,
    work: () => Promise<T>,
    failure = () => new Error(`nothing within ${milliseconds} ms`),
  ): Promise<T> {
    const deadline = setTimeout(() => this.socket.destroy(failure()), milliseconds);
    try {
      return await work();
    } finally {
      clearTimeout(deadline);
    }
  }
}
