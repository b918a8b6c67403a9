import type http from "node:http";
import { clientFor } from "../http.js";
import type { Fetch } from "../keyed-store.js";
import { StoreError } from "../store.js";
import { explain } from "./errors.js";
import { KEY_TYPES, type KeyColumn, type PrimaryKey, type SdkClient, type SdkRow, type TablestoreSdk } from "./sdk.js";

const COLUMNS_PER_REQUEST = 128;

export interface TablestoreAccess {
  readonly endpoint: URL;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly instance: string;
  readonly keyColumns: readonly string[];
  /** Null for all. */
  readonly columns: readonly string[] | null;
}

type Exchange = Pick<Fetch<never>, "signal" | "heard" | "countRoundTrip">;

/** The SDK's client with its sockets, and what has been learned through it. */
export class TablestoreConnection {
  private readonly agent: http.Agent;
  private readonly client: SdkClient;
  private readonly schemas = new Map<string, readonly KeyColumn[]>();

  constructor(
    sdk: TablestoreSdk,
    private readonly access: TablestoreAccess,
  ) {
    const { endpoint, accessKeyId, secretAccessKey, instance: instancename } = access;
    this.agent = new (clientFor(endpoint).Agent)({ keepAlive: true });
    const config = { accessKeyId, secretAccessKey, instancename, endpoint: endpoint.origin };
    this.client = new sdk.Client({ ...config, maxRetries: 0, httpOptions: { agent: this.agent } });
  }

  /** A record has only text, and the service wants each key column in its type and place. */
  async schemaOf(tableName: string, exchange: Exchange): Promise<readonly KeyColumn[]> {
    if (this.schemas.has(tableName)) return this.schemas.get(tableName)!;
    const { keyColumns } = this.access;
    const schema = await send(() => this.client.describeTable({ tableName }), exchange).then(
      ({ tableMeta }) => tableMeta.primaryKey,
      (error: Error) => {
        // An account may be allowed to read rows and no more.
        if (error instanceof StoreError) return keyColumns.map((name) => ({ name, type: KEY_TYPES.string }));
        throw error;
      },
    );
    const names = schema.map(({ name }) => name);
    if (names.toSorted().join() !== keyColumns.toSorted().join()) {
      throw new StoreError(`the key of ${tableName} is ${names.join(", ")}, but fields gives ${keyColumns.join(", ")}`);
    }
    this.schemas.set(tableName, schema);
    return schema;
  }

  /** One for each key, in order. */
  async rows(tableName: string, primaryKey: PrimaryKey[], exchange: Exchange): Promise<SdkRow[]> {
    const request = { tables: [{ tableName, primaryKey, columnsToGet: this.columnsToGet() }] };
    const [rows] = (await send(() => this.client.batchGetRow(request), exchange)).tables;
    if (rows?.length !== primaryKey.length) throw new Error("the service's answer does not fit the request");
    return rows;
  }

  close(): void {
    this.agent.destroy();
  }

  /** With the key, so that a row is found even if it has none of the columns. */
  private columnsToGet(): string[] | undefined {
    const { columns, keyColumns } = this.access;
    const names = [...new Set([...keyColumns, ...(columns ?? [])])];
    return columns && names.length <= COLUMNS_PER_REQUEST ? names : undefined;
  }
}

async function send<T>(request: () => Promise<T>, exchange: Exchange): Promise<T> {
  exchange.signal.throwIfAborted();
  exchange.countRoundTrip();
  try {
    return await request();
  } catch (error) {
    throw explain(error);
  } finally {
    exchange.heard();
  }
}
