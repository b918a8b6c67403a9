import { isIP } from "node:net";
import type * as Tls from "node:tls";
import type * as IoRedis from "ioredis";
import type { StoreOptions } from "../../language/stores.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { StoreError } from "../store.js";
import { type Address, splitAddress } from "./topology.js";

const tlsModule = lazyPackage<typeof Tls>("node:tls");

/** A wrong login, a missing right, protected mode, or a command or database that the server does not have. */
const REFUSAL =
  /^(WRONGPASS|NOAUTH|NOPERM|DENIED|ERR (AUTH|Client sent AUTH|invalid|wrong|unknown command|DB index|SELECT))/;

export interface RedisServer {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username: string | null;
  readonly password: string | null;
  readonly tls: StoreOptions["redisTls"];
}

/** A connection to one node. The client neither retries nor logs in by itself: if its SELECT failed, it would go on. */
export class RedisConnection {
  readonly client: IoRedis.Redis;
  /** Resolves after the login. */
  readonly ready: Promise<void>;
  /** The client's promises say only that the connection is closed. */
  private cause: Error | undefined;

  constructor(library: typeof IoRedis, server: RedisServer, address: Address, onRoundTrip: () => void) {
    const { host, port } = splitAddress(address);
    this.client = new library.Redis({
      ...{ host, port, tls: tlsOptions(server, host) },
      protocol: 2,
      lazyConnect: true,
      retryStrategy: () => null,
      enableReadyCheck: false,
      disableClientInfo: true,
      disconnectTimeout: 0,
    });
    this.client.on("error", (error: Error) => (this.cause ??= error));
    this.ready = this.logIn(server, onRoundTrip);
  }

  get isClosed(): boolean {
    return this.client.status === "end";
  }

  close(): void {
    if (!this.isClosed) this.client.disconnect();
  }

  /** What to throw for a failure on this connection. */
  explain(error: Error): Error {
    const cause = isReply(error) ? error : (this.cause ?? error);
    if (!isReply(cause)) return cause;
    // Of a command that it does not know, Redis quotes the start of the arguments: a password, or a record's key.
    const message = cause.message.replace(/,? with args beginning with.*/s, "");
    return REFUSAL.test(message) ? new StoreError(message) : new Error(message);
  }

  private async logIn({ db, username, password }: RedisServer, onRoundTrip: () => void): Promise<void> {
    const { client } = this;
    await client.connect();
    const commands: Promise<unknown>[] = [];
    if (username !== null) commands.push(client.auth(username, password ?? ""));
    else if (password !== null) commands.push(client.auth(password));
    if (db !== 0) commands.push(client.select(db));
    if (commands.length > 0) onRoundTrip();
    await Promise.all(commands);
  }
}

/** Whether Redis itself answered with this error. */
export function isReply(error: unknown): error is Error & { name: "ReplyError" } {
  return error instanceof Error && error.name === "ReplyError";
}

/** A cluster's nodes mostly announce addresses, and share a certificate for the name that the user was given. */
function tlsOptions({ tls, host: configured }: RedisServer, host: string): Tls.ConnectionOptions | undefined {
  if (!tls) return undefined;
  const names = tls.serverName === undefined ? [host, configured] : [tls.serverName];
  const checkServerIdentity = (_: string, certificate: Tls.PeerCertificate) => {
    const mismatches = names.map((name) => tlsModule().checkServerIdentity(name, certificate));
    return mismatches.includes(undefined) ? undefined : mismatches[0];
  };
  return {
    ca: tls.ca,
    cert: tls.cert,
    key: tls.key,
    servername: names.find((name) => !isIP(name)),
    checkServerIdentity,
  };
}
