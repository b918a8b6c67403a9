import * as duckdb from "@duckdb/node-api";
import { cached } from "../../runtime/cache.js";
import { excerpt, messageOf, RuleError } from "../../runtime/errors.js";
import { parseNumber } from "../../values/numbers.js";
import { toText } from "../../values/text.js";
import type { Clock } from "../../values/time/clock.js";
import { DateTime } from "../../values/time/datetime.js";
import { Duration, parseDuration, spellSeconds } from "../../values/time/duration.js";
import { parseIsoDate, parseIsoTimestamp } from "../../values/time/iso.js";
import { compileMysqlLayout, compileMysqlWriter } from "../../values/time/mysql-format.js";
import { toDateTime } from "../../values/time/parse.js";
import {
  CalendarDate,
  dateAdd,
  dateDiff,
  dateTrunc,
  lastDayOfMonth,
  type Unit,
  UNITS,
  unixSeconds,
} from "../../values/time/sql.js";
import { fromUnixTime } from "../../values/time/unix.js";
import { zoneNamed } from "../../values/time/zone.js";
import { Float, type Int, type Value } from "../../values/value.js";
import { fromSql, toInstant, toTimestamp, toZoned, ZONED } from "./sql-values.js";
import { quoteText } from "./tokens.js";

type Argument = NonNullable<Value>;

interface Result<T> {
  readonly type: duckdb.DuckDBType;
  readonly write: (value: T) => duckdb.DuckDBValue;
}

/** One form of a function. A null among its arguments gives null. */
interface Overload {
  readonly name: string;
  /** As a macro declares them: a name, and a type where the form is for that type alone. */
  readonly parameters: readonly string[];
  readonly type: duckdb.DuckDBType;
  readonly run: (given: Argument[]) => duckdb.DuckDBValue;
}

const TEXT: Result<string> = { type: duckdb.VARCHAR, write: (text) => text };
const INTEGER: Result<Int> = { type: duckdb.BIGINT, write: BigInt };
const DOUBLE: Result<number> = { type: duckdb.DOUBLE, write: (number) => number };
const TIMESTAMP: Result<DateTime> = { type: duckdb.TIMESTAMP, write: toTimestamp };
const INSTANT: Result<DateTime> = { type: duckdb.TIMESTAMPTZ, write: toInstant };
const ZONED_TIME: Result<DateTime> = { type: ZONED, write: toZoned };
const DATE: Result<DateTime> = {
  type: duckdb.DATE,
  write(time) {
    if (time.secondOfDay + time.microsecond > 0)
      throw new RuleError("a date has no time of day; cast it to a timestamp");
    return duckdb.dateValue(time.days);
  },
};
const INTERVAL: Result<Duration> = {
  type: duckdb.INTERVAL,
  write: ({ milliseconds }) => duckdb.intervalValue(0, 0, BigInt(milliseconds) * 1000n),
};

const writerOf = cached(compileMysqlWriter);
const layoutOf = cached(compileMysqlLayout);

/** The log services' functions, computed by the code that rules use. They hide DuckDB's own of the same names. */
function overloads(clock: Clock): Overload[] {
  const { zone } = clock;
  /** Text and Unix times are taken on the clocks of the default zone. */
  const time = (value: Argument) => (value instanceof DateTime ? value : toDateTime(value, clock, zone));
  /** The result is of the kind that the last argument is. */
  const inKind = (name: string, before: string[], run: (...given: Argument[]) => DateTime) => [
    form(name, [...before, "x"], TIMESTAMP, run),
    ...[TIMESTAMP, INSTANT, DATE, ZONED_TIME].map((kind) =>
      form(name, [...before, `x ${kind.type.toString()}`], kind, run),
    ),
  ];
  return [
    form("from_unixtime", ["unixtime"], TIMESTAMP, (seconds) => fromUnixTime(numeric(seconds), zone)),
    form("from_unixtime", ["unixtime", "zone"], ZONED_TIME, (seconds, name) =>
      fromUnixTime(numeric(seconds), zoneNamed(toText(name))),
    ),
    form("to_unixtime", ["x"], DOUBLE, (x) => unixSeconds(time(x), zone)),
    form("from_iso8601_date", ["string"], DATE, (text) => CalendarDate.of(parseIsoDate(toText(text)))),
    form("from_iso8601_timestamp", ["string"], ZONED_TIME, (text) => {
      const parsed = parseIsoTimestamp(toText(text));
      return parsed.zone ? parsed : parsed.labelled(zone);
    }),
    form("date_format", ["x", "format"], TEXT, (x, format) => writerOf(toText(format))(time(x), zone)),
    form("date_parse", ["string", "format"], TIMESTAMP, (text, format) => layoutOf(toText(format)).parse(toText(text))),
    ...inKind("date_trunc", ["unit"], (name, x) => dateTrunc(unit(name), time(x), zone)),
    ...inKind("date_add", ["unit", "amount"], (name, amount, x) => dateAdd(unit(name), whole(amount), time(x), zone)),
    form("date_diff", ["unit", "x", "y"], INTEGER, (name, x, y) => dateDiff(unit(name), time(x), time(y), zone)),
    form("last_day_of_month", ["x"], DATE, (x) => lastDayOfMonth(time(x))),
    form("parse_duration", ["string"], INTERVAL, (text) => parseDuration(toText(text))),
    form("to_milliseconds", ["x"], INTEGER, (x) => (x instanceof Duration ? x : parseDuration(toText(x))).milliseconds),
    form("human_readable_seconds", ["seconds"], TEXT, (seconds) => spellSeconds(double(seconds))),
    // For time_series: the start of a window, in seconds on the default zone's clocks.
    form("loglathe_window", ["x", "width"], INTEGER, (x, width) => {
      return Math.floor(toDateTime(x, clock, zone).wall / whole(width)) * whole(width);
    }),
  ];
}

/** Registers the functions, and gives the macros by which SQL calls them. */
export function registerTimeFunctions(connection: duckdb.DuckDBConnection, clock: Clock): string[] {
  const macros = new Map<string, string[]>();
  overloads(clock).forEach((overload, index) => {
    const { name, parameters } = overload;
    const inner = `loglathe_${name}_${index}`;
    connection.registerScalarFunction(scalarFunction(inner, overload, clock));
    const body = `(${parameters.join()}) as ${inner}(${parameters.map((parameter) => parameter.split(" ")[0]).join()})`;
    macros.set(name, [...(macros.get(name) ?? []), body]);
  });
  return [
    ...[...macros].map(([name, bodies]) => name + bodies.join()),
    `current_timezone() as ${quoteText(clock.zone.name)}`,
    `loglathe_instant(x ${ZONED.toString()}) as struct_extract(x, 'instant'), (x) as x`,
  ];
}

function scalarFunction(inner: string, { name, parameters, type, run }: Overload, { zone }: Clock) {
  return duckdb.DuckDBScalarFunction.create({
    name: inner,
    parameterTypes: parameters.map(() => duckdb.ANY),
    returnType: type,
    mainFunction(call, input, output) {
      try {
        input.getRows().forEach((row, index) => {
          output.setItem(index, row.includes(null) ? null : run(row.map((value) => fromSql(value, zone)!)));
        });
        output.flush();
      } catch (error) {
        const hint = error instanceof RuleError && error.hint ? `\n${error.hint}` : "";
        call.setError(`${name === "loglathe_window" ? "time_series" : name}: ${messageOf(error)}${hint}`);
      }
    },
  });
}

function form<T>(
  name: string,
  parameters: string[],
  { type, write }: Result<T>,
  run: (...given: Argument[]) => T,
): Overload {
  return { name, parameters, type, run: (given) => write(run(...given)) };
}

function unit(name: Argument): Unit {
  const key = toText(name).toLowerCase();
  if (Object.hasOwn(UNITS, key)) return UNITS[key as keyof typeof UNITS];
  throw new RuleError(`${excerpt(key)} is not a unit`, `the units are ${Object.keys(UNITS).join(", ")}`);
}

function numeric(value: Argument): Int | Float {
  const number = typeof value === "number" || value instanceof Float ? value : parseNumber(toText(value));
  if (number === undefined) throw new RuleError(`${excerpt(toText(value))} is not a number`);
  return number;
}

function double(value: Argument): number {
  const number = numeric(value);
  return number instanceof Float ? number.value : Number(number);
}

function whole(value: Argument): number {
  const number = double(value);
  if (!Number.isSafeInteger(number)) throw new RuleError(`${number} is not a whole number`);
  return number;
}
