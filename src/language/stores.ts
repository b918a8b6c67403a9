const MiB = 1024 * 1024;

export const OUTAGE_POLICIES = ["retry", "mark"] as const;
export const SQL_CONNECTORS = ["mysql", "pgsql"] as const;
/** Both kinds of database take these. */
export const UTC_OFFSET = /^(\+(0\d|1[0-3])|-(0\d|1[0-2])):[0-5]\d$/;

/** What rules leave unsaid about the stores that they read. */
export interface StoreOptions {
  /** Where relative paths start, here and in the rules. Default: the folder of `fileName`, else the current one. */
  folder?: string;
  /** How long the answer to a look-up is reused; 0 for not at all. Default one minute. */
  cacheMilliseconds?: number;
  /** Roughly the memory that the answers of one look-up function may take. Default 16 MiB. */
  cacheBytes?: number;
  /** How long a look-up, or a first load, waits for a store that does not answer. Default 10 seconds. */
  deadlineMilliseconds?: number;
  /** How long the first try waits for an answer before a new connection is made. Default 2 seconds. */
  tryMilliseconds?: number;
  /** Past the deadline: fail the batch, for the shipper to `retry` (default), or `mark` its records and pass them on. */
  onUnavailable?: (typeof OUTAGE_POLICIES)[number];
  /** How long one load of a table or a file may take. Default 5 minutes. */
  loadMilliseconds?: number;
  /** The largest file or object, after decompression. Default 256 MiB. */
  fileBytes?: number;
  /** How often the geo database and `res_obs_file` are checked for a change; 0 for never. Default one minute. */
  refreshMilliseconds?: number;
  /** How often a table that is refreshed incrementally is read whole; 0 for never. Default one hour. */
  fullRefreshMilliseconds?: number;
  /** Turns TLS on for Redis. `ca`, `cert` and `key` are PEM text. */
  redisTls?: { ca?: string; cert?: string; key?: string; serverName?: string };
  /** PEM text. With it, `use_ssl=True` verifies the database server. */
  databaseCa?: string;
  /** The zone of database sessions, as an offset such as `+08:00`. Default `+00:00`. */
  databaseUtcOffset?: string;
  /** The path of the MaxMind-format database that `geo_parse` reads. */
  geoDatabase?: string;
  /** The language of place names, such as `zh-CN`. Default `en`. */
  geoLanguage?: string;
  /** For `res_log_logstore_pull`: the path of an export, under `project/logstore` or `logstore`. */
  logstores?: Readonly<Record<string, string>>;
  /** The databases that CLS's `res_rds_mysql` names by an alias. */
  connections?: Readonly<
    Record<string, { address: string; username: string; password: string; connector?: (typeof SQL_CONNECTORS)[number] }>
  >;
  /** Both are told from the endpoint, unless they are given here. */
  s3?: { region?: string; pathStyle?: boolean };
}

/** What happened at a store. `store` names it, and like `message` holds no credential. */
export type StoreEvent = { readonly store: string } & (
  | { readonly kind: "opened"; readonly use: "load" | "lookup" }
  /** The file at `path` is part of the rules, so they are out of date once it has another `version`. */
  | { readonly kind: "included"; readonly path: string; readonly version: string }
  | {
      readonly kind: "loaded";
      readonly isChanged: boolean;
      /** Of the table or the dict that the rules make of the data; undefined where they make none. */
      readonly rows: number | undefined;
      /** Whether this load has replaced data by none. */
      readonly hasBecomeEmpty: boolean;
    }
  | { readonly kind: "loadFailed"; readonly message: string; readonly isOutOfMemory: boolean }
  | { readonly kind: "lookupFailed"; readonly message: string }
  | { readonly kind: "keysRefused"; readonly count: number; readonly message: string }
  | { readonly kind: "lookedUp"; readonly hits: number; readonly misses: number }
  | { readonly kind: "roundTrip" | "answered" }
);

export const STORE_DEFAULTS = {
  cacheMilliseconds: 60_000,
  cacheBytes: 16 * MiB,
  deadlineMilliseconds: 10_000,
  tryMilliseconds: 2000,
  loadMilliseconds: 300_000,
  fileBytes: 256 * MiB,
  refreshMilliseconds: 60_000,
  fullRefreshMilliseconds: 3_600_000,
};

/** The options with their defaults filled in, as functions get them. */
export type StoreSettings = Readonly<StoreOptions & typeof STORE_DEFAULTS> & {
  readonly folder: string;
  readonly report: (event: StoreEvent) => void;
};
