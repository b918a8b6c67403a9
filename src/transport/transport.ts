/** How a request's records are encoded. */
export type CodecName = "ndjson" | "text" | "otlp" | "otlp-json" | "forward" | "vector" | "redpanda";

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
}

export interface NextHopOptions extends Endpoint {
  readonly timeoutMilliseconds: number;
  readonly maxMessageBytes: number;
  readonly compression: "none" | "gzip";
}

export interface ListenerOptions extends Endpoint {
  readonly protocol: Protocol;
  /** For every protocol but `processor`, which answers with the records. */
  readonly nextHop?: NextHopOptions;
}

/** What becomes of a request. Each transport says it in the words that make its shipper do the right thing. */
export type Verdict =
  | { readonly kind: "taken" }
  /** The next hop took the request, but rejected some of its records for good. */
  | { readonly kind: "partial"; readonly rejected: number; readonly reason: string }
  /** The shipper must send it again. */
  | { readonly kind: "later"; readonly cause: RetryCause; readonly reason: string }
  /** Sending it again is of no use. */
  | { readonly kind: "never"; readonly cause: RefusalCause; readonly reason: string };

export type Refusal = Extract<Verdict, { kind: "later" | "never" }>;

export type RetryCause = "busy" | "unauthenticated" | "not_ready" | "next_hop" | "abandoned";
export type RefusalCause = "malformed" | "too_large" | "next_hop";

/** What is in flight: a request, or what the rules made of one. */
export type Cargo = "request" | "results";

/** What a listener needs of the sidecar. */
export interface Stage {
  /** Counts `bytes` as in flight until the returned function is called. Undefined where there is no room. */
  admit(bytes: number, cargo: Cargo): (() => void) | undefined;
  /**
   * Runs the rules over an uncompressed request, which the caller must not use afterwards. Rejects with
   * the code `malformed`, or with any other error where the request may succeed later.
   */
  transform(codec: CodecName, request: Buffer, maxBytes: number): Promise<Buffer[]>;
  /** Called once for each request. A reason never quotes the request, but may quote the next hop. */
  report(verdict: Verdict, seconds: number): void;
}

/** Where a listener's batches go on to. */
export interface NextHop {
  /** Never rejects: whatever goes wrong is a verdict. */
  send(message: Buffer): Promise<Verdict>;
  close(): void;
}

export interface Listener {
  /** As it was bound: with the real port where port 0 was asked for. */
  readonly address: string;
  /** What health checks answer. */
  setServing(isServing: boolean): void;
  /** Takes no more requests, and resolves when those in flight are answered and all connections are closed. */
  drain(): Promise<void>;
}
