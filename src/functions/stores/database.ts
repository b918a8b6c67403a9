import { createHash } from "node:crypto";
import type { Resource } from "../../language/cells.js";
import type { Context } from "../../language/context.js";
import { resource } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { SQL_CONNECTORS, UTC_OFFSET } from "../../language/stores.js";
import { flag, oneOf, text } from "../../language/types.js";
import { Refresher, type Schedule } from "../../resources/refresh.js";
import { mysqlDriver } from "../../resources/sql/mysql.js";
import { postgresDriver } from "../../resources/sql/postgres.js";
import type { SqlPull } from "../../resources/sql/collector.js";
import { SqlSource } from "../../resources/sql/source.js";
import { RuleError } from "../../runtime/errors.js";
import { nameList } from "../delimited/types.js";
import { BACK_OFF, filterOf, FILTERS, parseAddress, picks, scheduleOf, seconds, secret } from "./types.js";

const DRIVERS = { mysql: mysqlDriver, pgsql: postgresDriver };

interface Connection {
  readonly address: string;
  readonly username: string;
  readonly password: string;
  readonly database: string;
  readonly connector?: keyof typeof DRIVERS;
  readonly use_ssl: boolean;
}

export function followDatabase(connection: Connection, pull: SqlPull, schedule: Schedule, context: Context): Resource {
  const { stores } = context;
  const { address, username, password, database, connector = "mysql", use_ssl: usesTls } = connection;
  const driver = DRIVERS[connector]();
  const { host, port = driver.defaultPort } = parseAddress(address);
  // As at the vendor, a server is not verified unless there is something to verify it by.
  const tls = usesTls ? { ca: stores.databaseCa, rejectUnauthorized: stores.databaseCa !== undefined } : undefined;
  const { databaseUtcOffset: utcOffset = "+00:00" } = stores;
  if (!UTC_OFFSET.test(utcOffset)) throw new RuleError("stores.databaseUtcOffset must be an offset such as +08:00");
  const server = { host, port, username, password, database, tls, utcOffset };
  const subject = "table" in pull.from ? pull.from.table : `query-${fingerprint(pull.from.sql)}`;
  const name = `${connector}://${address}/${database}/${subject}`;
  return new Refresher(new SqlSource(name, driver, server, pull, stores.fullRefreshMilliseconds), schedule, context);
}

function rowsFrom(table: string | null, sql: string | null): SqlPull["from"] {
  if (sql !== null) return { sql };
  if (table !== null) return { table };
  throw new RuleError("give table or sql");
}

/** Tells queries apart in the metrics without showing them. */
function fingerprint(sql: string): string {
  return createHash("sha256").update(sql).digest("hex").slice(0, 8);
}

export const resRdsMysql = resource({
  name: "res_rds_mysql",
  summary: "Reads a table, or the result of a query, from MySQL or PostgreSQL.",
  details:
    "`fields` picks columns, and renames with pairs. The two filters are query strings. The table is read again every " +
    "`refresh_interval` seconds, or with 0 once. With `primary_keys` and `update_time_key` a refresh asks only for " +
    "newer rows, except once in `stores.full_refresh_interval`, and `deleted_flag_key` marks those to remove. " +
    "Needs the package `mysql2`, or `pg` for `pgsql`.",
  params: {
    address: text,
    username: secret,
    password: secret,
    database: text,
    table: unlessEmpty(text, null),
    sql: unlessEmpty(text, null),
    fields: optional(picks, null),
    ...FILTERS,
    refresh_interval: optional(seconds, 0),
    ...BACK_OFF,
    primary_keys: optional(nameList, null),
    use_ssl: optional(flag, false),
    update_time_key: unlessEmpty(text, null),
    deleted_flag_key: unlessEmpty(text, null),
    connector: optional(oneOf(...SQL_CONNECTORS), "mysql"),
  },
  examples: [
    {
      code: 'res_rds_mysql("db.internal", "reader", "${password}", "shop", table="users", refresh_interval=60)',
      params: { password: "…" },
    },
  ],
  open({ table, sql, ...args }, context) {
    const pull: SqlPull = {
      from: rowsFrom(table, sql),
      // The vendor's rule: given all three, only the query counts.
      picks: table !== null && sql !== null ? null : args.fields,
      keeps: filterOf(args),
      primaryKeys: args.primary_keys?.map(({ name }) => name) ?? [],
      updateTimeColumn: args.update_time_key,
      deletedFlagColumn: args.deleted_flag_key,
    };
    return followDatabase(args, pull, scheduleOf(args.refresh_interval, args), context);
  },
});
