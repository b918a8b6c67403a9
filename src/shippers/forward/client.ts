import { deflateGzip } from "../../transport/compression.js";
import { NEXT_HOP_CLOSED, verdictOnError } from "../../transport/delivery/verdicts.js";
import { type Pieces, sizeOf } from "../../transport/pieces.js";
import type { Client, NextHopOptions, SendOptions, Verdict } from "../../transport/transport.js";
import { Link } from "./link.js";
import { type Message, readHead, readRest } from "./stream/message.js";
import { header, text } from "./stream/tokens.js";
import { sourceOf, ValueReader } from "./stream/value-reader.js";

const MOST_IDLE_LINKS = 64;

/**
 * A client of Forward, which has no way to refuse for good: all but an acknowledgement means "later". The messages of one
 * origin share a connection for as long as any awaits its acknowledgement, which keeps their order.
 */
export class ForwardClient implements Client {
  readonly emptyMessage = [header("array", 2), text("loglathe"), header("array", 0)];
  private readonly inUse = new Map<object, Link>();
  private idle: Link[] = [];
  private isClosed = false;

  constructor(private readonly options: NextHopOptions) {}

  async send(bytes: Pieces, { origin = this, onWritten }: SendOptions): Promise<Verdict> {
    const earlier = this.inUse.get(origin);
    let message: Message;
    try {
      message = await this.prepare(bytes);
    } catch (error) {
      return verdictOnError(error);
    }
    if (this.isClosed) return NEXT_HOP_CLOSED;
    // It would overtake those that have failed meanwhile.
    if (earlier?.failure) return earlier.failure;
    const link = this.inUse.get(origin) ?? this.takeIdle() ?? new Link(this.options);
    this.inUse.set(origin, link);
    const answer = link.send(message);
    onWritten?.();
    return answer.finally(() => link.isIdle && this.putBack(origin, link));
  }

  close(): void {
    this.isClosed = true;
    for (const link of [...this.inUse.values(), ...this.idle]) link.close(NEXT_HOP_CLOSED);
  }

  /** Message mode cannot be compressed, and is not. */
  private async prepare(bytes: Pieces): Promise<Message> {
    const reader = new ValueReader(sourceOf(bytes.values()));
    const message = (await readRest(reader, await readHead(reader), Infinity))!;
    if (this.options.compression === "none" || message.mode === "message" || message.entries.length === 0)
      return message;
    const compressed = await deflateGzip(message.entries);
    // What gzip makes longer could outgrow the next hop's limit.
    if (compressed.length >= sizeOf(message.entries)) return message;
    const options = new Map(message.options).set("compressed", text("gzip"));
    return { ...message, mode: "packed", entries: [compressed], options };
  }

  private takeIdle(): Link | undefined {
    this.idle = this.idle.filter(({ failure }) => !failure);
    return this.idle.pop();
  }

  private putBack(origin: object, link: Link): void {
    if (this.inUse.get(origin) !== link) return;
    this.inUse.delete(origin);
    if (this.idle.length < MOST_IDLE_LINKS) this.idle.push(link);
    else link.close(NEXT_HOP_CLOSED);
  }
}
