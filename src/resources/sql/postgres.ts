import { once } from "node:events";
import { connect, Socket } from "node:net";
import type * as Pg from "pg";
import type { Cell } from "../../values/table.js";
import type { Load } from "../source.js";
import { peerPackage } from "../store.js";
import {
  CANCEL_MILLISECONDS,
  type Connection,
  type Database,
  type Driver,
  KEEP_ALIVE_MILLISECONDS,
  receive,
  type RowSink,
} from "./driver.js";
import { sortPostgresError } from "./errors.js";

const BOOLEAN = 16;
const TIMESTAMP_WITH_ZONE = 1184;
const CANCEL_REQUEST = 80_877_102;

const AS_TEXT = {
  getTypeParser: (type: number) => (text: string) => (type === BOOLEAN ? String(text === "t") : text),
};

export function postgresDriver(): Driver {
  const pg = peerPackage<typeof Pg>("pg");
  return {
    defaultPort: 5432,
    quoteName: (name) => pg().escapeIdentifier(name),
    setZone: (utcOffset) => `SET LOCAL TIME ZONE INTERVAL '${utcOffset}' HOUR TO MINUTE`,
    async connect(database, load) {
      const connection = new PostgresConnection(pg(), database, load);
      // The settings last for a transaction only, since a pooler may hand the session to someone else after it.
      await connection.query("BEGIN");
      await connection.query(settings(load.timeouts.total));
      return connection;
    },
  };
}

/** The time-out is for when no request to cancel can be sent any more. A shorter one of the server's own stays. */
function settings(milliseconds: number): string {
  const timeout = `least(nullif(setting::bigint, 0), ${milliseconds + CANCEL_MILLISECONDS}, ${2 ** 31 - 1})::text`;
  return `SELECT set_config('DateStyle', 'ISO', true), set_config('client_encoding', 'UTF8', true),
    set_config('statement_timeout', ${timeout}, true) FROM pg_settings WHERE name = 'statement_timeout'`;
}

class PostgresConnection implements Connection {
  private readonly socket: Socket;
  private readonly client: Pg.Client;
  private readonly connected: Promise<unknown>;

  constructor(
    private readonly pg: typeof Pg,
    { host, port, username, password, database, tls }: Database,
    private readonly load: Load,
  ) {
    this.socket = new Socket({ signal: load.signal });
    this.client = new pg.Client({
      ...{ host, port, user: username, database },
      // For an empty password the client would look in the environment and in ~/.pgpass.
      password: () => password,
      ssl: tls ? { ...tls, host } : false,
      stream: () => this.socket,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MILLISECONDS,
      types: AS_TEXT,
    });
    // The same error reaches whatever is waiting.
    this.client.on("error", () => undefined);
    this.connected = this.client.connect();
  }

  async query(sql: string, sink?: RowSink): Promise<void> {
    const { client, socket, load } = this;
    let withdraw: (() => void) | undefined;
    try {
      await this.connected;
      const { remoteAddress: host, remotePort: port } = socket;
      withdraw = sink && load.onAbort(() => this.cancel(host!, port!));
      await receive(client.connection.stream, load, sink, ({ guard, resolve, reject }) => {
        let hasBegun = false;
        const begin = ({ fields }: Pg.ResultBuilder) => {
          if (hasBegun || !fields?.length) return;
          hasBegun = true;
          sink?.begin(fields.map(({ name, dataTypeID }) => ({ name, isZoned: dataTypeID === TIMESTAMP_WITH_ZONE })));
        };
        // The extended protocol takes one statement, and no more.
        const query = new this.pg.Query({ text: sql, rowMode: "array", queryMode: "extended" } as Pg.QueryConfig);
        query.on("row", (row, result) => guard(() => (begin(result!), sink?.add(row as Cell[]))));
        query.on("end", (result) => guard(() => (begin(result), resolve())));
        client.query(query.on("error", reject));
      });
    } catch (error) {
      socket.destroy();
      throw sortPostgresError(error as Error);
    } finally {
      withdraw?.();
    }
  }

  async end(): Promise<void> {
    await this.query("COMMIT");
    await this.client.end();
  }

  /** The server does not notice a closed connection until it has a row to send. The client cannot wait for this. */
  private async cancel(host: string, port: number): Promise<void> {
    const { processID, secretKey } = this.client as unknown as { processID: number; secretKey: number };
    const request = Buffer.alloc(16);
    [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, at) => request.writeInt32BE(word, at * 4));
    const socket = connect({ host, port, signal: AbortSignal.timeout(CANCEL_MILLISECONDS) });
    socket.write(request);
    await once(socket.resume(), "close");
  }
}
