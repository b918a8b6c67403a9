import type { LookupAddress } from "node:dns";
import type { Pieces } from "./pieces.js";

/** How a request's records are encoded. */
export type CodecName = "ndjson" | "text" | "otlp" | "otlp-json" | "forward" | "vector" | "redpanda";

/** Rules run on logs. The other kinds of data pass through unread. */
export type SignalName = "logs" | "metrics" | "traces";

export const PROTOCOLS = ["processor", "vector", "otlp-grpc", "otlp-http", "forward"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** PEM contents, not paths. */
export interface Tls {
  readonly cert?: Buffer;
  readonly key?: Buffer;
  /** On a listener, demands a client certificate that this signed. Towards the next hop, replaces the system's roots. */
  readonly ca?: Buffer;
  /** The name that the next hop's certificate must have, where that is not its host. */
  readonly serverName?: string;
}

export interface Endpoint {
  /** `host:port` or `unix:PATH`. */
  readonly address: string;
  readonly tls?: Tls;
  /** The bearer token; for Forward, the shared key. */
  readonly token?: string;
  /** On a listener, after how long a client is asked to connect again, and so perhaps to another replica. */
  readonly maxAgeMilliseconds?: number;
}

/** By their names in lower case. */
export type Headers = Readonly<Record<string, string>>;

/** Where the connections to a name go. */
export interface Route {
  /** In the order in which they are tried. */
  addresses(): Promise<LookupAddress[]>;
  onConnect(address: string): void;
}

export interface NextHopOptions extends Endpoint {
  /** For OTLP/HTTP, what stands before `/v1/logs`, and what stands after it, with its `?`. */
  readonly basePath?: string;
  readonly query?: string;
  readonly headers?: Headers;
  /** The names of those headers of a request that go on with its records. */
  readonly passHeaders?: readonly string[];
  /** How often the addresses of a name are looked up again. */
  readonly resolveMilliseconds?: number;
  readonly route?: Route;
  readonly timeoutMilliseconds: number;
  readonly maxMessageBytes: number;
  /** Requests of one connection that may await the next hop at once. Without it, the bytes in flight are the bound. */
  readonly concurrency?: number;
  readonly compression: "none" | "gzip";
}

export interface ListenerOptions extends Endpoint {
  readonly protocol: Protocol;
  /** For every protocol but `processor`, which answers with the records. */
  readonly nextHop?: NextHopOptions;
}

/** The answer to a request. Each transport says it in the words that make its shipper do the right thing. */
export type Verdict =
  | { readonly kind: "taken" }
  /** The next hop took the request, but rejected some of its records for good. */
  | { readonly kind: "partial"; readonly rejected: number; readonly reason: string }
  | Refusal;

/** A verdict by which the request is not taken. */
export type Refusal = (
  | /** The shipper must send it again. */ { readonly kind: "later"; readonly cause: LaterCause }
  | /** Sending it again is of no use. */ { readonly kind: "never"; readonly cause: NeverCause }
) & {
  readonly reason: string;
  /** How long the next hop wants the shipper to wait before it sends the request again. */
  readonly retryAfterMilliseconds?: number;
  /** The next hop's answer is one that it gives to a message that is too large, so smaller ones may pass. */
  readonly mayBeTooLarge?: boolean;
  /** The message was lost with the connection that the next hop closed on an earlier one, which may be too large. */
  readonly wasBehindAnother?: boolean;
};

export type LaterCause = "busy" | "unauthenticated" | "not_ready" | "next_hop" | "abandoned";
export type NeverCause = "malformed" | "too_large" | "next_hop";

/** What a next hop is told of a message, beside its bytes. */
export interface SendOptions {
  readonly codec: CodecName;
  /** Default `logs`. */
  readonly signal?: SignalName;
  /** Those that its request hands on. */
  readonly headers?: Headers;
  /** Stands for the sender's connection, for a protocol that keeps the order only within one connection of its own. */
  readonly origin?: object;
  /**
   * Called once no later message can overtake this one. It may never be called, where the message fails before. When the
   * message has been taken too, no write is left that reads its buffers.
   */
  readonly onWritten?: () => void;
}

/** A client of whatever a listener's batches go on to. */
export interface Client {
  /** A message without records, where that is not one without bytes. */
  readonly emptyMessage?: Pieces;
  /** Never rejects: whatever goes wrong is a verdict. */
  send(message: Pieces, options: SendOptions): Promise<Verdict>;
  /** Messages that await their answer get `later`, and so do all further ones. */
  close(): void;
}

export interface Listener {
  /** As it was bound: with the real port where port 0 was asked for. */
  readonly address: string;
  /** What health checks answer. */
  setServing(isServing: boolean): void;
  /** Has each open connection end once its requests are answered, so that its sender connects anew. */
  endConnections(): void;
  /** Takes no more requests, and resolves when those in flight are answered and all connections are closed. */
  drain(): Promise<void>;
}
