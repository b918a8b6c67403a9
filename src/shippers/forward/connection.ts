import type { Socket } from "node:net";
import { currentLimits } from "../../runtime/limits.js";
import type { Value } from "../../values/value.js";
import { ABANDONED, Refused } from "../../transport/delivery/verdicts.js";
import { tooSilent } from "../../transport/net/body.js";
import { decodeMsgpack } from "../../formats/msgpack/reader.js";
import { encodeMsgpack } from "../../formats/msgpack/writer.js";
import { Splitter } from "../../formats/msgpack/splitter.js";
import { LoglatheError } from "../../runtime/errors.js";

/** Ample for an acknowledgement or a step of the handshake, which come from a peer that has proved nothing yet. */
const CONTROL_BYTES = 4096;

/** A socket that carries MessagePack values. It is read only as fast as values are asked for. */
export class Connection {
  private readonly splitter = new Splitter();
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private values: Iterator<Buffer, void> | undefined;

  constructor(readonly socket: Socket) {
    // Whoever is reading hears of an error from `read`.
    socket.on("error", () => undefined);
    // A sender that has finished still waits for its acknowledgements.
    this.chunks = socket.iterator({ destroyOnReturn: false });
  }

  /** The next value's bytes, or undefined at the end. `mayReadOn` is told how many of them have come so far. */
  async read(mayReadOn: (bytes: number) => Promise<void> | void): Promise<Buffer | undefined> {
    for (;;) {
      const value = this.values?.next().value;
      if (value) return value;
      const { buffered } = this.splitter;
      await mayReadOn(buffered);
      const { value: chunk } = await (buffered === 0
        ? this.chunks.next()
        : this.within(currentLimits().silence_milliseconds, () => this.chunks.next(), tooSilent));
      if (!chunk && buffered > 0) throw new Refused(ABANDONED);
      if (!chunk) return undefined;
      this.values = this.splitter.push(chunk);
    }
  }

  /** The next value, decoded: an acknowledgement or a step of the handshake. */
  async receive(): Promise<Value> {
    const value = await this.read(checkControlSize);
    if (!value) throw new Error("the connection was closed");
    checkControlSize(value.length);
    return decodeMsgpack(value);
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

function checkControlSize(bytes: number): void {
  if (bytes > CONTROL_BYTES)
    throw new LoglatheError("malformed", "the value is too long for a handshake or an acknowledgement");
}
