import { limitError, type Limits } from "../../runtime/limits.js";
import { gunzipping, inflating } from "../../transport/compression.js";
import { type InFlight, InFlightShare } from "../../transport/delivery/in-flight.js";
import { silenceError } from "../../transport/net/body.js";
import type { Stage } from "../../transport/stage.js";
import type { Connection } from "./connection.js";
import type { Outbox } from "./outbox.js";
import { Merger, SMALL_MESSAGE_BYTES } from "./stream/merger.js";
import { compressionOf, type Head, holdsLogs, type Message, NO_OPTIONS, type Options } from "./stream/message.js";
import { parseMessage, readHead, readOptions, readRest, without } from "./stream/message.js";
import { partsOf, tooLarge } from "./stream/parts.js";
import { takeShortened } from "./stream/shorten.js";
import { notForward } from "./stream/tokens.js";
import { type Source, sourceOf, ValueReader } from "./stream/value-reader.js";

/** A larger chunk goes on in parts. Fluentd's memory buffer makes chunks of 8 MiB, and its file buffer of 256 MiB. */
const WHOLE_BYTES = 10 * 1024 * 1024;
const GZIP_FIRST_BYTE = 0x1f;

/**
 * Reads one connection's messages, and gives them to its outbox in batches: small ones merged, and large ones in parts.
 * Only a message's end tells whether its sender would send it again, so none is refused while it arrives. The reading
 * waits instead, and TCP holds the sender up.
 */
export class Intake {
  /** Since when it has had nothing to do but wait for the sender. */
  idleSince: number | undefined = performance.now();
  private readonly merger = new Merger();
  private readonly share: InFlightShare;
  private isWithinMessage = false;

  /** `arriving` holds the bytes that the listener's connections have read and not yet passed on. */
  constructor(
    private readonly connection: Connection,
    private readonly outbox: Outbox,
    private readonly stage: Stage,
    arriving: InFlight,
  ) {
    this.share = new InFlightShare(arriving, { ...this.limits, in_flight_bytes: this.limits.in_flight_bytes / 2 });
  }

  /** Resolves at the end of the stream, and rejects where the rest of it cannot be read. */
  async run(): Promise<void> {
    const { connection } = this;
    connection.source = this.counted(() => this.nextChunk());
    try {
      while (connection.reader.buffered.size > 0 || (await connection.reader.has(1))) {
        this.isWithinMessage = true;
        await this.takeMessages(connection.reader);
        this.isWithinMessage = false;
      }
    } finally {
      await this.passMerged();
      this.share.release();
    }
  }

  private get limits(): Limits {
    return this.stage.pipeline.limits;
  }

  private get wholeBytes(): number {
    return Math.min(WHOLE_BYTES, this.limits.request_bytes);
  }

  private counted(source: Source): Source {
    const { share } = this;
    return async () => {
      if (!share.isEmpty && !share.mayRead()) await share.waitFor(() => share.mayRead(), false);
      const chunk = await source();
      share.add(chunk?.length ?? 0);
      return chunk;
    };
  }

  private async nextChunk(): Promise<Buffer | undefined> {
    const { connection, limits } = this;
    if (connection.hasArrived) return connection.nextChunk();
    // No message waits for others to join it.
    await this.passMerged();
    if (!this.isWithinMessage) this.share.set(0);
    this.idleSince = performance.now();
    const next = () => connection.nextChunk();
    const chunk = await (this.isWithinMessage
      ? connection.within(limits.silence_milliseconds, next, () => silenceError(limits))
      : next());
    this.idleSince = undefined;
    return chunk;
  }

  private async takeMessages(reader: ValueReader): Promise<void> {
    const small = reader.takeWholeValues(Math.min(SMALL_MESSAGE_BYTES, this.wholeBytes));
    if (!small) return this.takeArriving(reader);
    let start = 0;
    for (const end of small.ends) {
      const message = parseMessage(small.bytes.subarray(start, end));
      if (message && !this.merger.tryToAdd(message, this.wholeBytes)) await this.takeUnmerged(message);
      start = end;
    }
  }

  private async takeArriving(reader: ValueReader): Promise<void> {
    const head = await readHead(reader);
    const message = await readRest(reader, head, this.wholeBytes);
    if (!message) return this.passMerged().then(() => this.takeLarge(reader, head));
    if (!this.merger.tryToAdd(message, this.wholeBytes)) return this.takeUnmerged(message);
  }

  /** For a message that cannot join those before it, though later ones may join it. */
  private async takeUnmerged(message: Message): Promise<void> {
    await this.passMerged();
    if (!this.merger.tryToAdd(message, this.wholeBytes)) await this.takeWhole(message);
  }

  private async takeWhole(message: Message): Promise<void> {
    const encoding = compressionOf(message);
    if (encoding === undefined) return this.pass([message]);
    const options = without(message.options, "compressed");
    const chunks = inflating(encoding, message.entries, this.limits);
    try {
      const inflated = new ValueReader(this.counted(sourceOf(chunks)));
      const mostBytes = holdsLogs(message) ? this.wholeBytes : this.limits.request_bytes;
      if (!(await inflated.has(mostBytes + 1)))
        return await this.pass([{ ...message, entries: inflated.buffered.take(), options }]);
      if (!holdsLogs(message)) throw limitError("request_bytes", "the inflated request", this.limits);
      await this.passParts(inflated, message, undefined, options);
      this.outbox.endChunk(options);
    } catch (error) {
      this.outbox.refuse(error, options);
    } finally {
      await chunks.return(undefined);
    }
  }

  private async takeLarge(reader: ValueReader, head: Head): Promise<void> {
    const { tag, mode, length } = head;
    const { limits } = this;
    if (mode === "message") {
      const whole = await readRest(reader, head, limits.request_bytes);
      if (whole) return this.pass([whole]);
      const entries = await takeShortened(reader, limits);
      return this.pass([{ tag, mode, entries, count: 1, options: await readOptions(reader, head) }], tooLarge(limits));
    }
    if (mode === "forward") {
      await this.passParts(reader, head, length);
    } else if (!(await this.passPackedParts(reader, head))) {
      const whole = await readRest(reader, head, limits.request_bytes);
      if (!whole) throw limitError("request_bytes", "the request", limits);
      return this.takeWhole(whole);
    }
    this.outbox.endChunk(await readOptions(reader, head));
  }

  /** The options come last, so the first byte has to tell what the payload is. False where it is neither entries nor gzip. */
  private async passPackedParts(reader: ValueReader, head: Head): Promise<boolean> {
    const isGzip = (await reader.peek(1))[0] === GZIP_FIRST_BYTE;
    if (!isGzip && (await reader.peekHeader()).type !== "array") return false;
    const payload = reader.stream(head.length);
    const chunks = isGzip ? gunzipping(payload) : payload;
    const source = sourceOf(chunks);
    await this.passParts(new ValueReader(isGzip ? this.counted(source) : source), head, undefined).finally(() =>
      chunks.return(undefined),
    );
    if (!(await payload.next()).done) throw notForward("nothing behind the compressed entries");
    return true;
  }

  private async passParts(
    reader: ValueReader,
    { tag, mode }: Pick<Head, "tag" | "mode">,
    entryCount: number | undefined,
    options: Options = NO_OPTIONS,
  ): Promise<void> {
    for await (const { entries, count, failure } of partsOf(reader, entryCount, this.limits)) {
      await this.outbox.addPart({ tag, mode, entries, count, options }, failure);
      this.share.set(this.connection.reader.buffered.size);
    }
  }

  private async passMerged(): Promise<void> {
    const messages = this.merger.take();
    if (messages.length > 0) await this.pass(messages);
  }

  private async pass(messages: readonly Message[], failure?: string): Promise<void> {
    await this.outbox.add(messages, failure);
    this.share.set(this.connection.reader.buffered.size);
  }
}
