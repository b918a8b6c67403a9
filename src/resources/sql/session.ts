import type { Load } from "../source.js";
import type { Connection, Database, Driver } from "./driver.js";

/** The server's time when a session began, as `2024-03-09 09:05:42`. */
export interface ServerClock {
  /** In the server's own zone, in which a column without a zone is most likely written. */
  readonly local: string;
  /** In the session's zone. */
  readonly session: string;
}

/** Connects, and fixes the session's zone. With `readsClock` it also tells the server's time. */
export async function openSession(driver: Driver, database: Database, load: Load, readsClock: boolean) {
  const connection = await driver.connect(database, load);
  const local = readsClock ? await timeAt(connection) : undefined;
  await connection.query(driver.setZone(database.utcOffset));
  const clock = local === undefined ? undefined : { local, session: await timeAt(connection) };
  // Up to here the server had nothing to think about, so silence meant a dead connection.
  load.heard();
  return { connection, clock };
}

async function timeAt(connection: Connection): Promise<string> {
  let time = "";
  await connection.query("SELECT LOCALTIMESTAMP", {
    begin: () => undefined,
    add: ([cell]) => (time = cell?.slice(0, 19) ?? ""),
  });
  return time;
}
