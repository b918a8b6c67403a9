import { isIP } from "node:net";
import type * as IoRedis from "ioredis";
import type { StoreOptions } from "../language/stores.js";
import type { Charset } from "../values/charset.js";
import { messageOf, RuleError } from "../runtime/errors.js";
import { inChunks, type KeyedStore } from "./lookups.js";
import { peerPackage, StoreError } from "./store.js";

/** Redis does nothing else during a command, so a very large batch is several, sent in one go. */
const KEYS_PER_COMMAND = 5000;
const REFUSAL = /^(WRONGPASS|NOAUTH|NOPERM|MOVED|CROSSSLOT|ERR (AUTH|invalid password|DB index))/;

export interface RedisServer {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username: string | null;
  readonly password: string | null;
  readonly tls: StoreOptions["redisTls"];
}

/** Null where the key has no string; an error where the value is not in the character set. */
export type RedisAnswer = string | null | RuleError;

export class RedisStore implements KeyedStore<RedisAnswer> {
  readonly name: string;
  readonly secrets: KeyedStore<RedisAnswer>["secrets"];
  readonly patience: KeyedStore<RedisAnswer>["patience"];
  private readonly library = peerPackage<typeof IoRedis>("ioredis");
  private connection: { readonly client: IoRedis.Redis; readonly ready: Promise<void> } | undefined;

  constructor(
    private readonly server: RedisServer,
    private readonly charset: Charset,
    retries: number,
  ) {
    const { host, port, db, username, password } = server;
    this.name = `redis://${isIP(host) === 6 ? `[${host}]` : host}:${port}/${db}`;
    this.secrets = [username, password];
    this.patience = { first: 1000, longest: 120_000, retries };
    // Now, or the first batch would spend its deadline on it.
    this.library();
  }

  async fetch(keys: readonly string[], onRoundTrip: () => void): Promise<RedisAnswer[]> {
    if (!this.connection || this.connection.client.status === "end") this.connection = this.connect(onRoundTrip);
    const { client, ready } = this.connection;
    const encoded = keys.map((key) => this.encode(key));
    try {
      await ready;
      onRoundTrip();
      const sendable = encoded.filter((key) => key !== undefined);
      const replies = await Promise.all(inChunks(sendable, KEYS_PER_COMMAND).map((chunk) => client.mgetBuffer(chunk)));
      const values = replies.flat();
      let next = 0;
      return encoded.map((key) => (key ? this.decode(values[next++]) : null));
    } catch (error) {
      throw REFUSAL.test(messageOf(error)) ? new StoreError(messageOf(error)) : error;
    }
  }

  weigh(answer: RedisAnswer): number {
    return typeof answer === "string" ? answer.length : 0;
  }

  disconnect(): void {
    if (this.connection?.client.status !== "end") this.connection?.client.disconnect();
    this.connection = undefined;
  }

  /** The client neither retries nor logs in by itself: where its own SELECT fails, it goes on in database 0. */
  private connect(onRoundTrip: () => void) {
    const { host, port, db, username, password, tls } = this.server;
    const servername = tls?.serverName ?? (isIP(host) ? undefined : host);
    const client = new (this.library().Redis)({
      host,
      port,
      tls: tls && { ca: tls.ca, cert: tls.cert, key: tls.key, servername },
      protocol: 2,
      lazyConnect: true,
      retryStrategy: () => null,
      enableReadyCheck: false,
      disableClientInfo: true,
      disconnectTimeout: 0,
    });
    // Its promises say only that the connection is closed.
    let cause: Error | undefined;
    client.on("error", (error: Error) => (cause ??= error));
    const logIn = async () => {
      await client.connect();
      const commands: Promise<unknown>[] = [];
      if (username !== null) commands.push(client.auth(username, password ?? ""));
      else if (password !== null) commands.push(client.auth(password));
      if (db !== 0) commands.push(client.select(db));
      if (commands.length > 0) onRoundTrip();
      await Promise.all(commands);
    };
    return { client, ready: logIn().catch((error: Error) => Promise.reject(cause ?? error)) };
  }

  /** Undefined for a key that the character set cannot spell, and that is therefore not there. */
  private encode(key: string): Buffer | undefined {
    try {
      return this.charset.encode(key, "surrogateescape");
    } catch {
      return undefined;
    }
  }

  private decode(value: Buffer | null | undefined): RedisAnswer {
    try {
      return value ? this.charset.decode(value) : null;
    } catch (error) {
      return new RuleError(`the value in Redis: ${messageOf(error)}`);
    }
  }
}
