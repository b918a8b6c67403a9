import { withInput } from "../../kernel/lease.js";
import { TAKEN } from "../../transport/delivery/verdicts.js";
import { DELIMITED, ProtoReader, tagOf, VARINT } from "../../kernel/protobuf-reader.js";
import { ProtoWriter } from "../../formats/protobuf/writer.js";
import type { Verdict } from "../../transport/transport.js";
import type { Signal } from "./signals.js";

/** The small messages that answer an export, in one of OTLP's two encodings. */
export interface Replies {
  /** The verdict in a successful reply. One that cannot be read is a success, as it is to the shippers. */
  read(reply: Buffer, signal: Signal): Verdict;
  /** `Export…ServiceResponse` for a success, whole or partial; else, for HTTP, `google.rpc.Status`. */
  write(verdict: Verdict, signal: Signal): Buffer;
}

const PARTIAL_SUCCESS = tagOf(1, DELIMITED);
const REJECTED = tagOf(1, VARINT);
const STATUS_CODE = tagOf(1, VARINT);
const MESSAGE = tagOf(2, DELIMITED);
const EMPTY = Buffer.alloc(0);
const STATUS_CODES = { later: 14, never: 3 };

export const protobufReplies: Replies = {
  read: orTaken((reply) =>
    withInput(reply, (start, end) => {
      let [rejected, reason] = [0, ""];
      for (const response = new ProtoReader(start, end); response.next();) {
        if (response.tag !== PARTIAL_SUCCESS) continue;
        for (const partial = response.inner(); partial.next();) {
          if (partial.tag === REJECTED) rejected = Number(partial.int64());
          if (partial.tag === MESSAGE) reason = partial.text();
        }
      }
      return partialSuccess(rejected, reason);
    }),
  ),
  write(verdict) {
    if (verdict.kind === "taken") return EMPTY;
    const writer = new ProtoWriter();
    return writer.aside(() => {
      if (verdict.kind === "partial") {
        const opened = writer.open(PARTIAL_SUCCESS);
        writer.int64(REJECTED, verdict.rejected);
        writer.string(MESSAGE, verdict.reason);
        writer.close(opened);
      } else {
        writer.int64(STATUS_CODE, STATUS_CODES[verdict.kind]);
        writer.string(MESSAGE, verdict.reason);
      }
    });
  },
};

export const jsonReplies: Replies = {
  read: orTaken((reply, { rejectedKey }) => {
    const { partialSuccess: partial } = JSON.parse(reply.toString()) as {
      partialSuccess?: Record<string, string | number>;
    };
    return partialSuccess(Number(partial?.[rejectedKey] ?? 0), String(partial?.errorMessage ?? ""));
  }),
  write(verdict, { rejectedKey }) {
    if (verdict.kind === "taken") return Buffer.from("{}");
    const reply =
      verdict.kind === "partial"
        ? { partialSuccess: { [rejectedKey]: String(verdict.rejected), errorMessage: verdict.reason } }
        : { code: STATUS_CODES[verdict.kind], message: verdict.reason };
    return Buffer.from(JSON.stringify(reply));
  },
};

function partialSuccess(rejected: number, reason: string): Verdict {
  const count = Number.isSafeInteger(rejected) && rejected > 0 ? rejected : 0;
  return count > 0 || reason !== "" ? { kind: "partial", rejected: count, reason } : TAKEN;
}

function orTaken(read: Replies["read"]): Replies["read"] {
  return (reply, signal) => {
    try {
      return reply.length === 0 ? TAKEN : read(reply, signal);
    } catch {
      return TAKEN;
    }
  };
}
