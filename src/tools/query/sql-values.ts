import * as duckdb from "@duckdb/node-api";
import { quoteJson } from "../../values/json/format.js";
import { intFromBigInt } from "../../values/numbers.js";
import { DAY, MICROSECONDS } from "../../values/time/calendar.js";
import { DateTime } from "../../values/time/datetime.js";
import { Duration } from "../../values/time/duration.js";
import { formatOffset, padded } from "../../values/time/offset.js";
import { CalendarDate } from "../../values/time/sql.js";
import { type Zone, zoneNamed } from "../../values/time/zone.js";
import { Float, type Value } from "../../values/value.js";

/** A time with a zone of its own. DuckDB's TIMESTAMPTZ is an instant alone, which it shows in the session's zone. */
export const ZONED = duckdb.STRUCT({ instant: duckdb.TIMESTAMPTZ, local: duckdb.TIMESTAMP, zone: duckdb.VARCHAR });

const PER_SECOND = BigInt(MICROSECONDS);

/** A value of DuckDB's as the time functions take it. */
export function fromSql(value: duckdb.DuckDBValue, zone: Zone): Value {
  if (typeof value === "bigint") return intFromBigInt(value);
  if (typeof value === "number") return Number.isSafeInteger(value) ? value : new Float(value);
  if (value === null || typeof value !== "object") return value;
  if (value instanceof duckdb.DuckDBDecimalValue) return new Float(value.toDouble());
  if (value instanceof duckdb.DuckDBDateValue) return new CalendarDate(value.days * DAY, 0, null);
  if (value instanceof duckdb.DuckDBTimestampValue) return new DateTime(...splitSeconds(value.micros), null);
  if (value instanceof duckdb.DuckDBTimestampTZValue) return DateTime.at(...splitSeconds(value.micros), zone);
  if (value instanceof duckdb.DuckDBIntervalValue && value.months === 0)
    return new Duration(value.days * DAY * 1000 + Number(value.micros / 1000n));
  return isZoned(value) ? fromSql(value.entries.instant, zoneNamed(String(value.entries.zone))) : value.toString();
}

export function toTimestamp({ wall, microsecond }: DateTime): duckdb.DuckDBValue {
  return duckdb.timestampValue(BigInt(wall) * PER_SECOND + BigInt(microsecond));
}

/** This and `toZoned` take aware times. */
export function toInstant({ wall, offset, microsecond }: DateTime): duckdb.DuckDBValue {
  return duckdb.timestampTZValue(BigInt(wall - offset) * PER_SECOND + BigInt(microsecond));
}

export function toZoned(time: DateTime): duckdb.DuckDBValue {
  return duckdb.structValue({ instant: toInstant(time), local: toTimestamp(time), zone: time.zone!.name });
}

/** A result as JSON, with every digit of its numbers. */
export function toJson(value: duckdb.DuckDBValue, type: duckdb.DuckDBType | undefined, zone: Zone): string {
  if (typeof value === "string") return type?.alias === "JSON" ? value.replace(/[\r\n]/g, " ") : quoteJson(value);
  if (typeof value === "number" && !Number.isFinite(value)) return `"${value}"`;
  if (value === null || typeof value !== "object" || value instanceof duckdb.DuckDBDecimalValue) return String(value);
  const inner = type && "valueType" in type ? type.valueType : undefined;
  if ("items" in value) return `[${value.items.map((item) => toJson(item, inner, zone)).join()}]`;
  if (value instanceof duckdb.DuckDBMapValue) {
    return toJsonObject(value.entries.map(({ key, value }) => [String(key), toJson(value, inner, zone)]));
  }
  if (value instanceof duckdb.DuckDBStructValue && !isZoned(value)) {
    const typeOf = (name: string) => (type instanceof duckdb.DuckDBStructType ? type.typeForEntry(name) : undefined);
    return toJsonObject(
      Object.entries(value.entries).map(([name, member]) => [name, toJson(member, typeOf(name), zone)]),
    );
  }
  const converted = "isFinite" in value && !value.isFinite ? null : fromSql(value, zone);
  if (converted instanceof DateTime) return quoteJson(timeText(converted));
  return quoteJson(converted instanceof Duration && converted.milliseconds >= 0 ? converted.text() : value.toString());
}

/** The values are JSON already. */
function toJsonObject(members: readonly (readonly [name: string, json: string])[]): string {
  return `{${members.map(([name, json]) => `${quoteJson(name)}:${json}`).join()}}`;
}

/** With milliseconds, as the log services show a time, or microseconds where it has them. */
function timeText(time: DateTime): string {
  if (time instanceof CalendarDate) return time.text();
  const fraction = padded(time.microsecond, 6).replace(/000$/, "");
  return `${time.dateText()} ${time.clockText()}.${fraction}${time.zone ? formatOffset(time.offset, ":") : ""}`;
}

function isZoned(
  value: duckdb.DuckDBValue,
): value is duckdb.DuckDBStructValue & { entries: { instant: duckdb.DuckDBValue } } {
  return value instanceof duckdb.DuckDBStructValue && Object.keys(value.entries).join() === ZONED.entryNames.join();
}

function splitSeconds(microseconds: bigint): [seconds: number, microsecond: number] {
  const rest = ((microseconds % PER_SECOND) + PER_SECOND) % PER_SECOND;
  return [Number((microseconds - rest) / PER_SECOND), Number(rest)];
}
