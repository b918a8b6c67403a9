import type http from "node:http";
import type { Charset } from "../values/charset.js";
import { messageOf } from "../runtime/errors.js";
import { intFromBigInt } from "../values/numbers.js";
import { Float, type Value } from "../values/value.js";
import { clientFor } from "./http.js";
import { inChunks, type KeyedStore } from "./lookups.js";
import { peerPackage, StoreError } from "./store.js";
import { KEY_TYPES } from "./tablestore-sdk.js";
import type { KeyColumn, PrimaryKey, SdkClient, SdkRow, SdkValue, TablestoreSdk } from "./tablestore-sdk.js";

// The service refuses a whole request that breaks one of these, so no record may make it do so.
const ROWS_PER_REQUEST = 100;
const COLUMNS_PER_REQUEST = 128;
const KEY_BYTES = 1024;
/** In one spelling only, since a request must not name a row twice. */
const INTEGER = /^(0|-?[1-9]\d{0,18})$/;

const CONNECTIONS = 10;
const COLUMN_BYTES = 64;
const REFUSALS = ["OTSAuthFailed", "OTSObjectNotExist", "OTSParameterInvalid", "OTSInvalidPK"];

export interface TablestoreQuery {
  readonly endpoint: URL;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly instance: string;
  /** Tables and indexes, in the order in which they are tried. */
  readonly tables: readonly string[];
  readonly keyColumns: readonly string[];
  /** Null for all. */
  readonly columns: readonly string[] | null;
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
  readonly patience = { first: 200, longest: 3000 };
  private readonly sdk = peerPackage<TablestoreSdk>("tablestore")();
  private readonly schemas = new Map<string, readonly KeyColumn[]>();
  private connection: { readonly client: SdkClient; readonly agent: http.Agent } | undefined;

  constructor(private readonly query: TablestoreQuery) {
    this.name = `tablestore://${query.endpoint.host}/${query.tables.join(",")}`;
    this.secrets = [query.accessKeyId, query.secretAccessKey];
  }

  async fetch(keys: readonly string[], onRoundTrip: () => void): Promise<(Row | null)[]> {
    const { client } = (this.connection ??= this.connect());
    const send = <T>(request: Promise<T>) => {
      onRoundTrip();
      return request.catch((error) => Promise.reject(explain(error)));
    };
    const rows = keys.map((): Row | null => null);
    for (const [table, tableName] of this.query.tables.entries()) {
      if (!rows.includes(null)) break;
      const schema =
        this.schemas.get(tableName) ?? (await this.learn(tableName, send(client.describeTable({ tableName }))));
      const wanted = keys.flatMap((key, position) => {
        const primaryKey = rows[position] ? undefined : this.primaryKey(JSON.parse(key) as string[], schema);
        return primaryKey ? [{ position, primaryKey }] : [];
      });
      const columnsToGet = this.columnsToGet();
      const fetchChunk = async (chunk: typeof wanted) => {
        const primaryKey = chunk.map(({ primaryKey }) => primaryKey);
        const { tables } = await send(client.batchGetRow({ tables: [{ tableName, primaryKey, columnsToGet }] }));
        chunk.forEach(({ position }, index) => (rows[position] = this.toRow(table, tables[0]![index]!)));
      };
      for (const wave of inChunks(inChunks(wanted, ROWS_PER_REQUEST), CONNECTIONS))
        await Promise.all(wave.map(fetchChunk));
    }
    return rows;
  }

  weigh(row: Row | null): number {
    let bytes = 0;
    for (const value of row?.cells.values() ?? [])
      bytes += COLUMN_BYTES + (typeof value === "string" ? value.length : 0);
    return bytes;
  }

  disconnect(): void {
    this.connection?.agent.destroy();
    this.connection = undefined;
    this.schemas.clear();
  }

  private connect() {
    const { endpoint, accessKeyId, secretAccessKey, instance: instancename } = this.query;
    const agent = new (clientFor(endpoint).Agent)({ keepAlive: true });
    const config = { accessKeyId, secretAccessKey, instancename, endpoint: endpoint.origin };
    return { agent, client: new this.sdk.Client({ ...config, maxRetries: 0, httpOptions: { agent } }) };
  }

  /** A record has only text, and the service wants each key column in its type and place. */
  private async learn(table: string, described: ReturnType<SdkClient["describeTable"]>): Promise<readonly KeyColumn[]> {
    const { keyColumns } = this.query;
    const schema = await described.then(
      ({ tableMeta }) => tableMeta.primaryKey,
      (error: Error) => {
        // An account may be allowed to read rows and no more.
        if (error instanceof StoreError) return keyColumns.map((name) => ({ name, type: KEY_TYPES.string }));
        throw error;
      },
    );
    const names = schema.map(({ name }) => name);
    if (names.toSorted().join() !== keyColumns.toSorted().join()) {
      throw new StoreError(`the key of ${table} is ${names.join(", ")}, but fields gives ${keyColumns.join(", ")}`);
    }
    this.schemas.set(table, schema);
    return schema;
  }

  /** With the key, so that a row is found even if it has none of the columns. */
  private columnsToGet(): string[] | undefined {
    const { columns, keyColumns } = this.query;
    const names = [...new Set([...keyColumns, ...(columns ?? [])])];
    return columns && names.length <= COLUMNS_PER_REQUEST ? names : undefined;
  }

  /** Undefined where no row can have such a key. */
  private primaryKey(texts: readonly string[], schema: readonly KeyColumn[]): PrimaryKey | undefined {
    const primaryKey: PrimaryKey = [];
    for (const { name, type } of schema) {
      const value = this.keyValue(texts[this.query.keyColumns.indexOf(name)]!, type);
      if (value === undefined) return undefined;
      primaryKey.push({ [name]: value });
    }
    return primaryKey;
  }

  private keyValue(text: string, type: number): SdkValue | undefined {
    if (type === KEY_TYPES.integer) {
      const fits = INTEGER.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
      return fits ? this.sdk.Long.fromString(text) : undefined;
    }
    if (type === KEY_TYPES.string)
      return text.isWellFormed() && Buffer.byteLength(text) <= KEY_BYTES ? text : undefined;
    try {
      const bytes = this.query.charset.encode(text, "surrogateescape");
      return bytes.length <= KEY_BYTES ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  private toRow(table: number, { isOk, errorCode, primaryKey, attributes }: SdkRow): Row | null {
    if (!isOk) throw explain(errorCode);
    if (!primaryKey) return null;
    const cells = new Map(primaryKey.map(({ name, value }) => [name, this.toValue(value)]));
    for (const { columnName, columnValue } of attributes ?? []) cells.set(columnName, this.toValue(columnValue));
    return { table, cells };
  }

  private toValue(value: SdkValue): Value {
    if (typeof value === "number") return new Float(value);
    if (typeof value !== "object") return value;
    if (Buffer.isBuffer(value)) return this.query.charset.decode(value, "surrogateescape");
    return intFromBigInt(BigInt(value.toString(10)));
  }
}

/** The SDK makes its message of the answer's raw bytes. Only the service's code is taken from them. */
function explain(error: unknown): Error {
  const [code] = /OTS[A-Za-z]+/.exec(messageOf(error)) ?? [];
  if (code) return new (REFUSALS.includes(code) ? StoreError : Error)(`the service answered ${code}`);
  const status = (error as { code?: unknown } | null)?.code;
  if (typeof status === "number") return new Error(`the service answered HTTP ${status}`);
  return error instanceof Error ? error : new Error(messageOf(error));
}
