import type { Agent } from "node:http";

/** What is used of the package `tablestore`, which comes without types. */
export interface TablestoreSdk {
  readonly Client: new (config: {
    accessKeyId: string;
    secretAccessKey: string;
    endpoint: string;
    instancename: string;
    maxRetries: number;
    httpOptions: { agent: Agent };
  }) => SdkClient;
  readonly Long: { fromString(digits: string): Long };
}

export interface SdkClient {
  describeTable(request: { tableName: string }): Promise<{ tableMeta: { primaryKey: KeyColumn[] } }>;
  batchGetRow(request: {
    tables: { tableName: string; primaryKey: PrimaryKey[]; columnsToGet: string[] | undefined }[];
  }): Promise<{ tables: SdkRow[][] }>;
}

export const KEY_TYPES = { integer: 1, string: 2, binary: 3 };

export interface KeyColumn {
  readonly name: string;
  readonly type: number;
}

export interface Long {
  toString(radix: number): string;
}

export type SdkValue = string | number | boolean | Buffer | Long;

/** An object for each column, in the table's order. */
export type PrimaryKey = Record<string, SdkValue>[];

/** Both lists are null where there is no such row. */
export interface SdkRow {
  readonly isOk: boolean;
  readonly errorCode: string | null;
  readonly primaryKey: { name: string; value: SdkValue }[] | null;
  readonly attributes: { columnName: string; columnValue: SdkValue }[] | null;
}
