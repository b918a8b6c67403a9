import { show, type ShownRecord } from "../formats/json/shown.js";
import { mapRecords } from "../formats/reading.js";
import { connect } from "../shippers/listen.js";
import { connect as connectProcessor } from "../shippers/redpanda/client.js";
import { redpanda } from "../shippers/redpanda/codec.js";
import type { Client, Endpoint, Protocol, Verdict } from "../transport/transport.js";
import type { RecordedBatch } from "./format.js";

/** Longer than a sidecar waits for its own next hop, so that its answer comes first. */
const TIMEOUT_MILLISECONDS = 60_000;

/** Sends recorded batches, one at a time and each in the protocol that it came in. */
export class Sender {
  private readonly clients = new Map<Protocol, Client>();
  private readonly replies: Buffer[] = [];

  constructor(private readonly endpointOf: (protocol: Protocol) => Endpoint) {}

  /** Only a processor answers with `records`. */
  async send({ protocol, codec, request }: RecordedBatch): Promise<{ verdict: Verdict; records: ShownRecord[] }> {
    if (!this.clients.has(protocol)) this.clients.set(protocol, await this.connect(protocol));
    const verdict = await this.clients.get(protocol)!.send([request], { codec });
    return {
      verdict,
      records: this.replies.splice(0).flatMap((reply) => mapRecords(redpanda, reply, { isTransformed: true }, show)),
    };
  }

  close(): void {
    for (const client of this.clients.values()) client.close();
  }

  private async connect(protocol: Protocol): Promise<Client> {
    const options = {
      ...this.endpointOf(protocol),
      timeoutMilliseconds: TIMEOUT_MILLISECONDS,
      maxMessageBytes: Infinity,
      compression: "none",
    } as const;
    if (protocol !== "processor") return connect(protocol, options);
    return connectProcessor(options, (reply) => this.replies.push(reply));
  }
}
