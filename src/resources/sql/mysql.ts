import { connect } from "node:net";
import type { Duplex } from "node:stream";
import type * as Mysql from "mysql2";
import { decodeUtf8 } from "../../values/utf8.js";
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
import { sortMysqlError } from "./errors.js";

const TIMESTAMP = 7;
const BIT = 16;

export function mysqlDriver(): Driver {
  const mysql = peerPackage<typeof Mysql>("mysql2");
  return {
    defaultPort: 3306,
    quoteName: (name) => mysql().escapeId(name, true),
    setZone: (utcOffset) => `SET time_zone = '${utcOffset}'`,
    async connect(database, load) {
      const connection = new MysqlConnection(mysql(), database, load);
      // A server may ignore the character set that the handshake asks for.
      await connection.query("SET NAMES utf8mb4");
      return connection;
    },
  };
}

class MysqlConnection implements Connection {
  private readonly opened: ReturnType<typeof open>;

  constructor(
    private readonly mysql: typeof Mysql,
    private readonly database: Database,
    private readonly load: Load,
  ) {
    this.opened = open(mysql, database, load.signal);
  }

  async query(sql: string, sink?: RowSink): Promise<void> {
    const { client, socket, connected, failed } = this.opened;
    let withdraw: (() => void) | undefined;
    try {
      await Promise.race([connected, failed]);
      withdraw = sink && this.load.onAbort(() => this.cancel());
      // With TLS this is another stream than the socket.
      const { stream } = client as unknown as { stream: Duplex };
      await receive(stream, this.load, sink, ({ guard, resolve, reject }) => {
        let types: (number | undefined)[] = [];
        failed.catch(reject);
        const query = client.query({ sql, rowsAsArray: true, typeCast: false });
        query.on("error", reject).on("end", resolve);
        query.on("fields", (given: unknown) => {
          if (!Array.isArray(given)) return;
          const fields = given as Mysql.FieldPacket[];
          types = fields.map(({ columnType }) => columnType);
          guard(() => sink?.begin(fields.map(({ name, columnType }) => ({ name, isZoned: columnType === TIMESTAMP }))));
        });
        query.on("result", (row: unknown) => {
          if (!Array.isArray(row)) return;
          guard(() => sink?.add((row as (Buffer | null)[]).map((cell, at) => cell && toText(cell, types[at]))));
        });
      });
    } catch (error) {
      client.destroy();
      socket.destroy();
      throw sortMysqlError(error as Error);
    } finally {
      withdraw?.();
    }
  }

  end(): Promise<void> {
    this.opened.client.end();
    return Promise.resolve();
  }

  /** The server does not notice a closed connection until it has a row to send. Any account may stop its own queries. */
  private async cancel(): Promise<void> {
    const { client, failed } = open(this.mysql, this.database, AbortSignal.timeout(CANCEL_MILLISECONDS));
    const killed = new Promise((resolve) => client.query(`KILL QUERY ${this.opened.client.threadId}`, resolve));
    await Promise.race([killed, failed]);
    client.end();
  }
}

function open({ createConnection }: typeof Mysql, database: Database, signal: AbortSignal) {
  const { host, port, username: user, password, tls } = database;
  const socket = connect({
    host,
    port,
    signal,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MILLISECONDS,
  });
  // For an IP address the client gives TLS no name to check. Node then takes this one, and without it "localhost".
  Object.assign(socket, { _host: host });
  const client = createConnection({
    ...{ stream: socket, host, user, password, database: database.database },
    ssl: tls && { ...tls, verifyIdentity: tls.rejectUnauthorized },
    charset: "utf8mb4",
    connectTimeout: 0,
    flags: ["-LOCAL_FILES"],
  });
  const connected = new Promise((resolve) => client.once("connect", resolve));
  const failed = new Promise<never>((_, reject) => client.on("error", reject));
  failed.catch(() => undefined);
  return { client, socket, connected, failed };
}

function toText(cell: Buffer, type: number | undefined): string {
  return type === BIT ? BigInt(`0x0${cell.toString("hex")}`).toString() : decodeUtf8(cell);
}
