import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { OptionError } from "../../engine/options.js";
import type { Clock } from "../../values/time/clock.js";
import type { Zone } from "../../values/time/zone.js";
import { registerTimeFunctions } from "./time-functions.js";
import { PADDING_MACROS } from "./time-series.js";
import { quoteText } from "./tokens.js";

/** Beyond it, DuckDB works on disk. */
const MEMORY_LIMIT = "512MB";
const TRUNCATE = '"truncate"(x) as trunc(x), (x, digits) as trunc(x, digits)';
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Regions whose clocks have kept these offsets since 1970. */
const STEADY_REGIONS = new Map([
  ["UTC+04:30", "Asia/Kabul"],
  ["UTC+05:30", "Asia/Kolkata"],
  ["UTC+06:30", "Asia/Yangon"],
  ["UTC+09:30", "Australia/Darwin"],
  ["UTC-09:30", "Pacific/Marquesas"],
]);

export interface Database {
  readonly connection: DuckDBConnection;
  close(): void;
}

/** An empty database with the log services' functions, whose SQL reaches no file, extension or host. */
export async function openDatabase(clock: Clock): Promise<Database> {
  const sqlZone = sqlNameOf(clock.zone);
  const spill = temporaryFolder();
  const instance = await DuckDBInstance.create(":memory:", {
    memory_limit: MEMORY_LIMIT,
    temp_directory: spill.path,
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    allow_community_extensions: "false",
  });
  const connection = await instance.connect();
  const macros = [...registerTimeFunctions(connection, clock), ...PADDING_MACROS, TRUNCATE];
  const settings = [
    `TimeZone = ${quoteText(sqlZone)}`,
    // As in Presto, where `__time__ / 60 * 60` is the start of a minute.
    "integer_division = true",
    "errors_as_json = true",
    "enable_external_access = false",
    "lock_configuration = true",
  ];
  await connection.run(
    [...macros.map((macro) => `create macro ${macro}`), ...settings.map((setting) => `set ${setting}`)].join(";"),
  );
  return {
    connection,
    close() {
      connection.closeSync();
      instance.closeSync();
      spill.remove();
    },
  };
}

/** DuckDB would drop the minutes of an offset without a word. */
function sqlNameOf({ name }: Zone): string {
  if (!/^UTC[+-]\d\d:(?!00$)/.test(name)) return name;
  const region = STEADY_REGIONS.get(name);
  if (region) return region;
  throw new OptionError(`SQL cannot take the offset ${name}; give an IANA name, such as Asia/Kathmandu`);
}

/** It may hold records, so it goes however the process ends. */
function temporaryFolder(): { path: string; remove(): void } {
  const path = mkdtempSync(join(tmpdir(), "loglathe-query-"));
  function remove() {
    process.off("exit", remove);
    for (const signal of SIGNALS) process.off(signal, die);
    rmSync(path, { recursive: true, force: true });
  }
  function die(signal: NodeJS.Signals) {
    remove();
    process.kill(process.pid, signal);
  }
  process.on("exit", remove);
  for (const signal of SIGNALS) process.on(signal, die);
  return { path, remove };
}
