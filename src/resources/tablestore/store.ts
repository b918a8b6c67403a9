import { messageOf, RuleError } from "../../runtime/errors.js";
import type { Charset } from "../../values/charset.js";
import type { Value } from "../../values/value.js";
import { allFinished, type Fetch, inChunks, type KeyedStore } from "../keyed-store.js";
import { peerPackage } from "../store.js";
import { type TablestoreAccess, TablestoreConnection } from "./connection.js";
import { explain, isPassing, rowRefusal, serviceCode } from "./errors.js";
import type { KeyColumn, PrimaryKey, SdkRow, TablestoreSdk } from "./sdk.js";
import { cellsOf, keyValue } from "./values.js";

/** The most that the service takes. */
const ROWS_PER_REQUEST = 100;
const CONNECTIONS = 10;
const COLUMN_BYTES = 64;

export interface TablestoreQuery extends TablestoreAccess {
  /** Tables and indexes, in the order in which they are tried. */
  readonly tables: readonly string[];
  /** Of binary keys and values. */
  readonly charset: Charset;
}

export interface Row {
  /** A position in `tables`. */
  readonly table: number;
  readonly cells: ReadonlyMap<string, Value>;
}

/** Its keys are JSON lists, with the text of each of `keyColumns`. */
export class Tablestore implements KeyedStore<Row | null> {
  readonly name: string;
  readonly secrets: readonly string[];
  readonly retryBudget = { first: 200, longest: 3000 };
  private readonly sdk = peerPackage<TablestoreSdk>("tablestore")();
  private connection: TablestoreConnection | undefined;

  constructor(private readonly query: TablestoreQuery) {
    this.name = `tablestore://${query.endpoint.host}/${query.tables.join(",")}`;
    this.secrets = [query.accessKeyId, query.secretAccessKey];
  }

  async fetch(keys: readonly string[], fetch: Fetch<Row | null>): Promise<void> {
    const connection = (this.connection ??= new TablestoreConnection(this.sdk, this.query));
    const drop = () => {
      connection.close();
      if (this.connection === connection) this.connection = undefined;
    };
    fetch.onAbort(drop);
    try {
      await this.search(0, keys, connection, fetch);
    } catch (error) {
      drop();
      throw error;
    }
  }

  weigh(row: Row | null): number {
    let bytes = 0;
    for (const value of row?.cells.values() ?? [])
      bytes += COLUMN_BYTES + (typeof value === "string" ? value.length : 0);
    return bytes;
  }

  close(): void {
    this.connection?.close();
  }

  /** Only a key that this table is known to lack goes on to the next, or a later table could answer in its place. */
  private async search(
    table: number,
    keys: readonly string[],
    connection: TablestoreConnection,
    fetch: Fetch<Row | null>,
  ) {
    if (keys.length === 0) return;
    const tableName = this.query.tables[table]!;
    const schema = await connection.schemaOf(tableName, fetch);
    const absent: string[] = [];
    const onAbsent = (key: string) =>
      table + 1 < this.query.tables.length ? absent.push(key) : fetch.answer(key, null);
    const wanted = keys.flatMap((key) => {
      const primaryKey = fetch.run(() => this.primaryKey(key, schema));
      return primaryKey ? [{ key, primaryKey }] : (onAbsent(key), []);
    });
    const requests = inChunks(wanted, ROWS_PER_REQUEST);
    const sendRequests = async () => {
      for (let request; (request = requests.shift());) {
        try {
          const rows = await connection.rows(
            tableName,
            request.map(({ primaryKey }) => primaryKey),
            fetch,
          );
          for (const [index, { key }] of request.entries()) {
            if (rows[index]!.isOk && !rows[index]!.primaryKey) onAbsent(key);
            else this.take(key, table, rows[index]!, fetch);
          }
        } catch (error) {
          if (!isPassing(serviceCode(error))) throw error;
          for (const { key } of request) fetch.postpone(key, error as Error);
        }
      }
    };
    try {
      await allFinished(Array.from({ length: CONNECTIONS }, sendRequests));
    } finally {
      await this.search(table + 1, absent, connection, fetch);
    }
  }

  private take(key: string, table: number, row: SdkRow, fetch: Fetch<Row | null>): void {
    if (!row.isOk) {
      const refusal = rowRefusal(row.errorCode!);
      if (refusal) return fetch.refuse(key, refusal);
      if (isPassing(row.errorCode!)) return fetch.postpone(key, explain(row.errorCode));
      throw explain(row.errorCode);
    }
    try {
      fetch.answer(key, { table, cells: fetch.run(() => cellsOf(row, this.query.charset)) });
    } catch (error) {
      fetch.refuse(key, new RuleError(`the row in Tablestore: ${messageOf(error)}`));
    }
  }

  /** Undefined where no row can have such a key. */
  private primaryKey(key: string, schema: readonly KeyColumn[]): PrimaryKey | undefined {
    const { keyColumns, charset } = this.query;
    const texts = JSON.parse(key) as string[];
    const primaryKey: PrimaryKey = [];
    for (const { name, type } of schema) {
      const value = keyValue(texts[keyColumns.indexOf(name)]!, type, charset, this.sdk);
      if (value === undefined) return undefined;
      primaryKey.push({ [name]: value });
    }
    return primaryKey;
  }
}
