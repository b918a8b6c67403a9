import { isDeepStrictEqual } from "node:util";
import type { Codec } from "../../formats/codec.js";
import { free } from "../freeing.js";
import { withoutCredentials } from "../headers.js";
import { type Pieces, sizeOf } from "../pieces.js";
import type { RecordPolicy } from "./record-policy.js";
import type { Client, CodecName, Headers, NextHopOptions, Refusal, SendOptions, Verdict } from "../transport.js";
import type { Resizer } from "./resizer.js";
import { TakenSizes } from "./taken-sizes.js";
import { isRefusal } from "./verdicts.js";

/** Shippers keep little room for an answer, and gRPC has the reason in its headers. */
const MOST_REASON_CHARACTERS = 1000;

interface Recovery {
  readonly headers: Headers | undefined;
  readonly verdict: Promise<Verdict>;
}

/** Where a listener's batches go on to. A message that may have been refused for its size is sent again in smaller ones. */
export class NextHop {
  private readonly sizes = new TakenSizes();
  /** Loaded at the first such refusal, since they bring the kernel and a codec into the main process. */
  private readonly resizers = new Map<CodecName, Resizer>();
  /** By origin, the end of the line of messages that are being sent again. */
  private readonly recoveries = new WeakMap<object, Recovery>();

  constructor(
    private readonly client: Client,
    readonly options: NextHopOptions,
    private readonly codecNamed: (name: CodecName) => Promise<Codec>,
  ) {}

  /** Sending a request's messages one after another must not make it outlast its shipper's patience. */
  get inTurnMilliseconds(): number {
    return this.options.timeoutMilliseconds / 4;
  }

  /** Cuts a message beforehand, where the next hop has shown that it takes less than `max_message_bytes`. */
  fit(message: Pieces, { codec, signal }: SendOptions, policy: RecordPolicy): Pieces[] {
    const { limit } = this.sizes;
    const resizer = signal === "logs" && sizeOf(message) > limit ? this.resizers.get(codec) : undefined;
    return resizer ? resizer.cut(message, limit, policy) : [message];
  }

  /** Never rejects. The verdict's reason is fit for the shipper. A message that is taken is used up. */
  async send(message: Pieces, options: SendOptions & { origin: object }, policy: RecordPolicy): Promise<Verdict> {
    const verdict = await this.sendOrRecover(message, options, policy);
    if (verdict.kind === "taken") return verdict;
    const reason = withoutCredentials(verdict.reason, this.options).slice(0, MOST_REASON_CHARACTERS).toWellFormed();
    return reason === verdict.reason ? verdict : { ...verdict, reason };
  }

  close(): void {
    this.client.close();
  }

  private async sendOrRecover(
    message: Pieces,
    options: SendOptions & { origin: object },
    policy: RecordPolicy,
  ): Promise<Verdict> {
    if (this.recoveries.has(options.origin)) return this.recover(message, undefined, options, policy);
    let isWritten = false;
    const onWritten = () => {
      isWritten = true;
      options.onWritten?.();
    };
    const verdict = await this.client.send(message, { ...options, onWritten });
    if (isRefusal(verdict)) {
      if (verdict.mayBeTooLarge) return this.recover(message, verdict, options, policy);
      return verdict.wasBehindAnother ? this.recover(message, undefined, options, policy) : verdict;
    }
    this.sizes.noteTaken(sizeOf(message));
    // A next hop may answer before it has read all.
    if (isWritten) free(message);
    return verdict;
  }

  /** One origin's messages take turns here, which keeps their order and spares a next hop that is only busy. */
  private recover(
    message: Pieces,
    refusal: Refusal | undefined,
    { codec, signal, headers, origin }: SendOptions & { origin: object },
    policy: RecordPolicy,
  ): Promise<Verdict> {
    const before = this.recoveries.get(origin);
    const verdict = Promise.resolve(before?.verdict).then(async (earlier) => {
      if (earlier?.kind === "later" && isDeepStrictEqual(before!.headers, headers)) return earlier;
      const options = { codec, signal, headers, origin };
      if (signal !== "logs") return refusal ?? this.client.send(message, options);
      const resizer = await this.resizerOf(codec);
      return refusal ? resizer.sendSmaller(message, refusal, options, policy) : resizer.send(message, options, policy);
    });
    this.recoveries.set(origin, { headers, verdict });
    return verdict.finally(() => this.recoveries.get(origin)?.verdict === verdict && this.recoveries.delete(origin));
  }

  private async resizerOf(name: CodecName): Promise<Resizer> {
    if (!this.resizers.has(name)) {
      const [{ Resizer }, codec] = await Promise.all([import("./resizer.js"), this.codecNamed(name)]);
      this.resizers.set(name, new Resizer(this.client, codec, this.sizes, this.options.maxMessageBytes));
    }
    return this.resizers.get(name)!;
  }
}
