import { never, TAKEN } from "../../transport/delivery/verdicts.js";
import { GrpcClient } from "../../transport/grpc/client.js";
import { loadDefinitions, methodOf } from "../../transport/grpc/definitions.js";
import { Status } from "../../transport/grpc/status.js";
import type { Client, NextHopOptions } from "../../transport/transport.js";
import { BATCH, SERVICE } from "./tags.js";

/** Calls a processor as Redpanda Connect does. `onReply` gets each reply that holds records. */
export function connect(options: NextHopOptions, onReply: (reply: Buffer) => void): Client {
  const method = methodOf(loadDefinitions("redpanda_processor.proto"), SERVICE, "ProcessBatch");
  const client = new GrpcClient(options, [Status.INVALID_ARGUMENT, Status.UNIMPLEMENTED]);
  const readReply = (reply: Buffer) => {
    if (reply.length === 0) return TAKEN;
    if (reply[0] === BATCH) {
      onReply(reply);
      return TAKEN;
    }
    const { error } = method.responseDeserialize(reply) as { error?: { message?: string } };
    return never("next_hop", `the processor answered: ${error?.message}`);
  };
  return { send: (message) => client.send(method.path, message, readReply), close: () => client.close() };
}
