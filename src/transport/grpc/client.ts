import { messageOf } from "../../runtime/errors.js";
import { deflateGzip } from "../compression.js";
import { later, never, NEXT_HOP_CLOSED } from "../delivery/verdicts.js";
import { type Pieces, sizeOf } from "../pieces.js";
import type { NextHopOptions, Verdict } from "../transport.js";
import { type CallOptions, type CallResult, Channel } from "./channel.js";
import { Status } from "./status.js";

/** How the gRPC libraries of Go, C, Node, Java, .NET and Rust say that a message is over their limit. */
const TOO_LARGE = /larger than|too large|exceeds (the )?max/i;

/** A client of a gRPC protocol. The shipper does the retrying and the backing off, so nothing here does. */
export class GrpcClient {
  /** The last one takes new calls. The others still have calls under way. */
  private channels: Channel[] = [];
  private isClosed = false;

  /** `permanentCodes` are those with which this protocol's receivers refuse a request for good. */
  constructor(
    private readonly options: NextHopOptions,
    private readonly permanentCodes: readonly Status[],
  ) {}

  /** `readReply` gives the verdict that a successful reply holds. */
  async send(
    path: string,
    message: Pieces,
    readReply: (reply: Buffer) => Verdict,
    options: CallOptions = {},
  ): Promise<Verdict> {
    try {
      const body = this.options.compression === "gzip" ? [await deflateGzip(message)] : message;
      if (this.isClosed) return NEXT_HOP_CLOSED;
      const result = await this.usableChannel().call(path, body, options);
      return "reply" in result ? readReply(result.reply) : this.verdictOn(result, sizeOf(message));
    } catch (error) {
      return this.isClosed ? NEXT_HOP_CLOSED : later("next_hop", `the next hop did not answer: ${messageOf(error)}`);
    }
  }

  close(): void {
    this.isClosed = true;
    for (const channel of this.channels) channel.destroy();
  }

  private usableChannel(): Channel {
    if (!this.channels.at(-1)?.isUsable) {
      for (const channel of this.channels) if (channel.isIdle) channel.destroy();
      this.channels = [...this.channels.filter(({ isIdle }) => !isIdle), new Channel(this.options)];
    }
    return this.channels.at(-1)!;
  }

  private verdictOn(status: Exclude<CallResult, { reply: Buffer }>, bytes: number): Verdict {
    const { code, details, hasDetails, retryAfterMilliseconds } = status;
    const reason = `the next hop answered ${Status[code] ?? code}: ${details}`;
    const saysTooLarge = TOO_LARGE.test(details);
    if (code === Status.RESOURCE_EXHAUSTED && !hasDetails) {
      // The same code means "slow down", so only a message that is known to be too large is refused for good.
      const verdict = saysTooLarge || bytes > this.options.maxMessageBytes ? never : later;
      return { ...verdict("next_hop", reason), mayBeTooLarge: true };
    }
    if (code === Status.OUT_OF_RANGE && saysTooLarge) return { ...never("next_hop", reason), mayBeTooLarge: true };
    if (this.permanentCodes.includes(code)) return never("next_hop", reason);
    return { ...later("next_hop", reason), retryAfterMilliseconds };
  }
}
