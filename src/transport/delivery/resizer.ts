import type { Codec } from "../../formats/codec.js";
import { recut, type Recut, type RecutOptions } from "../../formats/recut.js";
import { joined, type Pieces, sizeOf } from "../pieces.js";
import type { RecordPolicy } from "./record-policy.js";
import type { Client, Refusal, SendOptions, Verdict } from "../transport.js";
import type { TakenSizes } from "./taken-sizes.js";
import { combine, isRefusal, later, TAKEN } from "./verdicts.js";

/** A little over a half, so that what each part repeats of the message makes no third one. */
const HALF = 0.55;
/** No receiver's limit is lower, so a smaller record was refused for another reason. */
const LEAST_OVERSIZED_BYTES = 4096;
/** How often the next hop must take a probe and then refuse a record, before that is changed. */
const CONFIRMATIONS = 2;

/** Gets records past a next hop that takes less than it was thought to, and cannot always say so. */
export class Resizer {
  constructor(
    private readonly client: Client,
    private readonly codec: Codec,
    private readonly sizes: TakenSizes,
    private readonly maxMessageBytes: number,
  ) {}

  /** A record that is larger than `maxBytes` gets a message of its own. */
  cut(message: Pieces, maxBytes: number, policy: RecordPolicy): Pieces[] {
    return this.recut(message, maxBytes, "alone", policy)?.messages.map(({ bytes }) => [bytes]) ?? [message];
  }

  async send(message: Pieces, options: SendOptions, policy: RecordPolicy): Promise<Verdict> {
    const verdict = await this.sendWhole(message, options);
    return mayBeTooLarge(verdict) ? this.sendSmaller(message, verdict, options, policy) : verdict;
  }

  /** For a message that got `refusal`. */
  async sendSmaller(message: Pieces, refusal: Refusal, options: SendOptions, policy: RecordPolicy): Promise<Verdict> {
    const verdict = await this.sendHalves(message, refusal, options, policy);
    if (verdict !== NO_EVIDENCE) return verdict;
    // A sender that keeps its order sends nothing else before this. Cut short, it passes unless the receiver is full.
    const keeping = { limits: policy.limits, dropsFailed: false, countFailed: policy.countFailed.bind(policy) };
    return this.sendHalves(message, refusal, options, keeping);
  }

  /** Halves again and again if need be. */
  private async sendHalves(
    message: Pieces,
    refusal: Refusal,
    options: SendOptions,
    policy: RecordPolicy,
  ): Promise<Verdict> {
    const bytes = sizeOf(message);
    const parts = this.cut(message, Math.min(Math.ceil(bytes * HALF), this.sizes.limit), policy);
    if (parts.length < 2)
      return refusal.kind === "never" ? refusal : this.sendOversized(message, refusal, options, policy);
    let verdict = TAKEN;
    const postponed: Pieces[] = [];
    for (const part of parts) {
      const answer = await this.sendPart(part, options, policy);
      if (answer === NO_EVIDENCE) postponed.push(part);
      else verdict = combine(verdict, answer);
      if (verdict.kind === "later") return verdict;
    }
    if (postponed.length === parts.length) return NO_EVIDENCE;
    for (const part of postponed) {
      verdict = combine(verdict, await this.sendPart(part, options, policy));
      if (verdict.kind === "later") return verdict;
    }
    this.sizes.noteTakenInParts(bytes);
    return verdict;
  }

  private async sendPart(part: Pieces, options: SendOptions, policy: RecordPolicy): Promise<Verdict> {
    const verdict = await this.sendWhole(part, options);
    return mayBeTooLarge(verdict) ? this.sendHalves(part, verdict, options, policy) : verdict;
  }

  /**
   * One record got an answer that means "too large" as well as "busy". It is the first only if the record is larger than
   * all that the next hop takes, and that goes on answering. Then `on_error` says what becomes of it.
   */
  private async sendOversized(
    record: Pieces,
    refusal: Refusal,
    options: SendOptions,
    policy: RecordPolicy,
  ): Promise<Verdict> {
    const bytes = sizeOf(record);
    const isOverConfigured = bytes > this.maxMessageBytes;
    if (!isOverConfigured && bytes <= Math.max(this.sizes.largest, LEAST_OVERSIZED_BYTES)) return refusal;
    if (this.recut(record, LEAST_OVERSIZED_BYTES / 2, "drop", policy)?.oversized !== 1) return refusal;
    for (let round = 0; round < CONFIRMATIONS; round++) {
      if (isRefusal(await this.client.send(this.client.emptyMessage ?? [], options))) return refusal;
      const verdict = await this.sendWhole(record, options);
      if (!mayBeTooLarge(verdict)) return verdict;
    }
    if (!policy.dropsFailed) return this.sendShortened(record, refusal, options, policy);
    // A receiver whose buffer is full can still take an empty message.
    if (!isOverConfigured && this.sizes.largest === 0) return NO_EVIDENCE;
    policy.countFailed(1);
    return TAKEN;
  }

  private async sendShortened(
    record: Pieces,
    refusal: Refusal,
    options: SendOptions,
    policy: RecordPolicy,
  ): Promise<Verdict> {
    const first = Math.min(this.maxMessageBytes, Math.floor(sizeOf(record) * HALF));
    for (let maxBytes = first; maxBytes >= Math.min(first, LEAST_OVERSIZED_BYTES / 2); maxBytes >>= 1) {
      const shortened = this.recut(record, maxBytes, "shorten", policy)?.messages;
      if (shortened?.length !== 1) break;
      const verdict = await this.sendWhole([shortened[0]!.bytes], options);
      if (!isRefusal(verdict)) policy.countFailed(1);
      if (!mayBeTooLarge(verdict)) return verdict;
    }
    return refusal;
  }

  private async sendWhole(message: Pieces, options: SendOptions): Promise<Verdict> {
    const verdict = await this.client.send(message, options);
    if (!isRefusal(verdict)) this.sizes.noteTaken(sizeOf(message));
    return verdict;
  }

  /** Undefined for a message that cannot be read again, as one with a failed record may not. */
  private recut(
    message: Pieces,
    maxBytes: number,
    oversized: RecutOptions["oversized"],
    { limits }: RecordPolicy,
  ): Recut | undefined {
    try {
      return recut(this.codec, joined(message), { maxBytes, limits, oversized });
    } catch {
      return undefined;
    }
  }
}

const NO_EVIDENCE = later("next_hop", "the next hop refuses a large record, and has taken no other yet");

function mayBeTooLarge(verdict: Verdict): verdict is Refusal {
  return isRefusal(verdict) && verdict.mayBeTooLarge === true;
}
