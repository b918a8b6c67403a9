import type { ClientHttp2Session } from "node:http2";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { status } from "@grpc/grpc-js";
import { messageOf } from "../../runtime/errors.js";
import { later, never } from "../delivery/verdicts.js";
import type { NextHopOptions, Verdict } from "../transport.js";
import { call, dial, type Outcome } from "./unary-call.js";

/** The next hop of a gRPC protocol. The shipper does the retrying and the backing off, so nothing here does. */
export class GrpcNextHop {
  private session: ClientHttp2Session | undefined;

  /** `permanentCodes` are those with which this protocol's receivers refuse a request for good. */
  constructor(
    private readonly options: NextHopOptions,
    private readonly permanentCodes: readonly status[],
  ) {}

  /** `readReply` gives the verdict that a successful reply holds. */
  async send(path: string, message: Buffer, readReply: (reply: Buffer) => Verdict): Promise<Verdict> {
    let session: ClientHttp2Session | undefined;
    try {
      const body = this.options.compression === "gzip" ? await promisify(gzip)(message) : message;
      if (!this.session || this.session.closed || this.session.destroyed) this.session = dial(this.options);
      session = this.session;
      const outcome = await call(session, path, body, this.options);
      return "reply" in outcome ? readReply(outcome.reply) : this.verdictOn(outcome, message.length);
    } catch (error) {
      // A peer that vanished leaves a connection that looks alive for a quarter of an hour. Its other calls go on.
      if (session?.connecting) session.destroy();
      else session?.close();
      return later("next_hop", `the next hop did not answer: ${messageOf(error)}`);
    }
  }

  close(): void {
    this.session?.destroy();
  }

  private verdictOn({ code, details }: Exclude<Outcome, { reply: Buffer }>, bytes: number): Verdict {
    const reason = `the next hop answered ${status[code] ?? code}: ${details}`;
    // One record that cannot be cut, and would be sent for ever.
    if (code === status.RESOURCE_EXHAUSTED && bytes > this.options.maxMessageBytes) return never("next_hop", reason);
    return this.permanentCodes.includes(code) ? never("next_hop", reason) : later("next_hop", reason);
  }
}
