import { messageOf } from "../../runtime/errors.js";
import { Lane } from "../../transport/delivery/lane.js";
import { relay } from "../../transport/delivery/relay.js";
import { never, TAKEN, UNAUTHENTICATED, verdictOnError } from "../../transport/delivery/verdicts.js";
import { loadDefinitions, methodOf } from "../../transport/grpc/definitions.js";
import { type Answer, type Call, serveGrpc } from "../../transport/grpc/server.js";
import type { Endpoint, Listener, Stage, Verdict } from "../../transport/transport.js";
import { type DecodedValue, toPlain } from "./plain.js";
import { SERVICE } from "./tags.js";

const EMPTY: Buffer = Buffer.alloc(0);
/** The host leaves gRPC's default in force, and has no setting for it. */
const MAX_REPLY_BYTES = 4 * 1024 * 1024;

/**
 * Serves Redpanda Connect's `BatchProcessorService`. `configure` gets the fields of the host's `Init`; without it they
 * are ignored, so that a caller cannot replace the rules.
 */
export function listen(
  endpoint: Endpoint,
  stage: Stage,
  configure?: (fields: unknown) => Promise<void>,
): Promise<Listener> {
  const definitions = loadDefinitions("redpanda_processor.proto");
  const init = methodOf(definitions, SERVICE, "Init");
  const processBatch = methodOf(definitions, SERVICE, "ProcessBatch");
  const close = methodOf(definitions, SERVICE, "Close");

  const onInit = async (call: Call): Promise<Answer> => {
    if (!call.isAuthorized) return UNAUTHENTICATED;
    if (!configure) return EMPTY;
    const { bytes, inflate } = await call.read(() => undefined);
    try {
      const { config } = init.requestDeserialize(inflate ? await inflate() : bytes) as { config?: DecodedValue };
      await configure(toPlain(config));
      return EMPTY;
    } catch (error) {
      return init.responseSerialize({ error: { message: messageOf(error).toWellFormed() } });
    }
  };

  const onProcessBatch = async (call: Call): Promise<Answer> => {
    let reply = EMPTY;
    const deliver = (message: Buffer) => {
      reply = message;
      return Promise.resolve(message.length > MAX_REPLY_BYTES ? replyTooLarge(message.length) : TAKEN);
    };
    // The records return in the reply, so the host's pipeline threads need no order among them.
    const verdict = await relay(stage, new Lane(), { ...call, codec: "redpanda", maxBytes: MAX_REPLY_BYTES, deliver });
    if (verdict.kind === "never") return processBatch.responseSerialize({ error: { message: verdict.reason } });
    return verdict.kind === "later" ? verdict : reply;
  };

  return serveGrpc(endpoint, stage, {
    definitions,
    methods: {
      [init.path]: (call) => onInit(call).catch(verdictOnError),
      [processBatch.path]: onProcessBatch,
      [close.path]: () => Promise.resolve(EMPTY),
    },
  });
}

function replyTooLarge(bytes: number): Verdict {
  const cure = "put a `split` processor with `byte_size: 1000000` before this one, or make the input's batches smaller";
  return never("too_large", `the reply would be ${bytes} bytes, and Redpanda Connect takes 4 MiB at most: ${cure}`);
}
