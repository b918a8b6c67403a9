import { StoreError } from "../store.js";

// An error is lasting where the account, the query or the data is wrong. All others, such as a server that is full,
// starting or stopping, and those that are not known here, are taken for an outage.

/**
 * The standard's classes: an unsupported feature, a subquery with too many rows, a bad value or cast, a constraint, a
 * refused login, a failed routine, a missing database or schema, and a mistake in the query or a missing right.
 */
const LASTING_CLASSES = ["0A", "21", "22", "23", "28", "2F", "38", "39", "3D", "3F", "42"];

/** MySQL files its limits on an account's connections and queries under class 42. */
const MYSQL_PASSING = [1203, 1226];

/** MySQL and MariaDB file these under a general class. */
const MYSQL_LASTING = Object.values({
  hostNotAllowed: [1130],
  accountLocked: [3118, 3955, 4150, 4151],
  passwordExpired: [1820, 1862],
  loginMethod: [1251, 1524],
  tlsRequired: [3159],
  collation: [1267, 1270, 1271, 1273],
  brokenView: [1356, 1449],
  badValue: [1210, 1300, 1366, 1411, 1525, 3854, 4078, 4079],
  badQuery: [1096, 1111, 1191, 1193, 1221],
  raisedByRoutine: [1644],
}).flat();

/** A program's limit passed, and an error raised by a PL/pgSQL function. */
const POSTGRES_LASTING_CLASSES = [...LASTING_CLASSES, "54", "P0"];

export function sortMysqlError(error: Error & { errno?: number; sqlState?: string }): Error {
  const { errno = 0, sqlState = "", message } = error;
  const isLasting = LASTING_CLASSES.includes(sqlState.slice(0, 2)) || MYSQL_LASTING.includes(errno);
  return isLasting && !MYSQL_PASSING.includes(errno) ? new StoreError(message) : error;
}

export function sortPostgresError(error: Error & { code?: string; severity?: string }): Error {
  const { code = "", severity, message } = error;
  return severity && POSTGRES_LASTING_CLASSES.includes(code.slice(0, 2)) ? new StoreError(message) : error;
}
