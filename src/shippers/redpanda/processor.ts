import type { ServerReadableStream } from "@grpc/grpc-js";
import type { PackageDefinition } from "@grpc/proto-loader";
import { LoglatheError, messageOf } from "../../runtime/errors.js";
import type { Limits } from "../../runtime/limits.js";
import { CollectedResults } from "../../transport/collected-results.js";
import { InFlightShare } from "../../transport/delivery/in-flight.js";
import { abandonedError, TAKEN, UNAUTHENTICATED, verdictOnError } from "../../transport/delivery/verdicts.js";
import { methodOf } from "../../transport/grpc/definitions.js";
import { checkRequestSize, silenceError } from "../../transport/net/body.js";
import { hasToken } from "../../transport/net/security.js";
import { joined } from "../../transport/pieces.js";
import type { Pipeline, Stage } from "../../transport/stage.js";
import type { Refusal } from "../../transport/transport.js";
import { type DecodedValue, toPlain } from "./plain.js";
import { SERVICE } from "./tags.js";

/** The host leaves gRPC's default in force, and has no setting for it. */
const MAX_REPLY_BYTES = 4 * 1024 * 1024;
/** grpc-js hands over only whole messages, so one that is being read counts as a batch of the usual size. */
const UNREAD_BYTES = 1_000_000;

export type Call = ServerReadableStream<Buffer, Buffer>;

/** A reply, or the verdict that refuses the call. */
export type Answer = Buffer | Refusal;

/** Gets the fields of the host's `Init`. */
export type Configure = (fields: unknown) => Promise<void>;

/** The methods of `BatchProcessorService`, none of which rejects. */
export class Processor {
  /** Without `configure` the fields of `Init` are ignored, so that a caller cannot replace the rules. */
  constructor(
    private readonly stage: Stage,
    private readonly definitions: PackageDefinition,
    private readonly configure: Configure | undefined,
  ) {}

  async init(call: Call): Promise<Answer> {
    const { pipeline } = this.stage;
    if (!isAuthorized(call, pipeline)) return UNAUTHENTICATED;
    const method = methodOf(this.definitions, SERVICE, "Init");
    try {
      if (!this.configure) return Buffer.alloc(0);
      const { config } = method.requestDeserialize(await readMessage(call, pipeline.limits)) as {
        config?: DecodedValue;
      };
      await this.configure(toPlain(config));
      return Buffer.alloc(0);
    } catch (error) {
      return method.responseSerialize({ error: { message: messageOf(error).toWellFormed() } });
    }
  }

  /** The records return in the reply, so the host's pipeline threads need no order among them. */
  async processBatch(call: Call): Promise<Answer> {
    const startedAt = performance.now();
    const { pipeline } = this.stage;
    const answer = isAuthorized(call, pipeline)
      ? await this.transform(call, pipeline).catch(verdictOnError)
      : UNAUTHENTICATED;
    this.stage.report(Buffer.isBuffer(answer) ? TAKEN : answer, (performance.now() - startedAt) / 1000);
    if (Buffer.isBuffer(answer) || answer.kind === "later") return answer;
    const method = methodOf(this.definitions, SERVICE, "ProcessBatch");
    return method.responseSerialize({ error: { message: answer.reason.toWellFormed() } });
  }

  private async transform(call: Call, pipeline: Pipeline): Promise<Buffer> {
    const { limits } = pipeline;
    const release = pipeline.retain();
    const share = new InFlightShare(this.stage.inFlight, limits);
    try {
      await share.waitFor(() => share.mayRead());
      share.add(UNREAD_BYTES);
      const request = await readMessage(call, limits);
      share.add(request.length - UNREAD_BYTES);
      share.start();
      const reply = new CollectedResults(MAX_REPLY_BYTES);
      await pipeline.transform({ codec: "redpanda", request: [request], maxBytes: MAX_REPLY_BYTES }, reply);
      if (reply.size > MAX_REPLY_BYTES) throw replyTooLarge(reply.size);
      return joined(reply.pieces);
    } finally {
      share.release();
      release();
    }
  }
}

function isAuthorized(call: Call, { endpoint }: Pipeline): boolean {
  return hasToken(call.metadata.get("authorization")[0], endpoint.token);
}

async function readMessage(call: Call, limits: Limits): Promise<Buffer> {
  if (call.cancelled) throw abandonedError();
  let silence: NodeJS.Timeout | undefined;
  const message = await new Promise<Buffer>((resolve, reject) => {
    silence = setTimeout(() => reject(silenceError(limits)), limits.silence_milliseconds);
    call.once("data", resolve).once("cancelled", () => reject(abandonedError()));
    // A call also ends when its connection is lost, and is cancelled only a moment later.
    call.once("end", () =>
      setTimeout(reject, 10, new LoglatheError("malformed", "the call ended without a whole message")),
    );
  }).finally(() => clearTimeout(silence));
  checkRequestSize(message.length, limits);
  return message;
}

function replyTooLarge(bytes: number): LoglatheError {
  const cure = "put a `split` processor with `byte_size: 1000000` before this one, or make the input's batches smaller";
  return new LoglatheError(
    "limit",
    `the reply would be ${bytes} bytes, and Redpanda Connect takes 4 MiB at most: ${cure}`,
  );
}
