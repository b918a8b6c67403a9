import { DAY, HOUR, MINUTE } from "../../values/time/calendar.js";
import { mistake } from "./query.js";
import type { Rewrite } from "./rewrite.js";
import { isWildcard, itemOf, type Select } from "./select.js";
import { levelsOf, quoteName, spanOf, spelling, splitAtCommas, type Tokens } from "./tokens.js";

/** One stray time, such as 1970, must not fill the disk with empty windows. */
const MOST_WINDOWS = 10_000_000;
const WINDOW_UNITS: Readonly<Record<string, number>> = { s: 1, m: MINUTE, h: HOUR, d: DAY };
const USAGE = "as in: select time_series(__time__, '5m', '%H:%i', '0') as stamp, count(*) group by stamp";

const last = (column: string) => `last_value(${column} ignore nulls) over earlier`;
const next = (column: string) => `last_value(${column} ignore nulls) over later`;

/** What a column holds in a window that has no records. */
const PADDINGS = new Map<string, (column: string) => string>([
  ["0", (column) => `loglathe_zero(${column})`],
  ["null", () => "null"],
  ["last", last],
  ["next", next],
  ["avg", (column) => `loglathe_midpoint(${last(column)}, ${next(column)})`],
]);

/** Columns that are no numbers stay null. */
export const PADDING_MACROS = [
  "loglathe_zero(x double) as 0, (x) as null",
  "loglathe_midpoint(x double, y double) as (x + y) / 2, (x, y) as null",
];

/** Anywhere but as an item of its own, `time_series` would leave windows out. */
export function checkSeriesCalls(tokens: Tokens, selects: readonly Select[], query: string): void {
  const allowed = selects.flatMap(({ items, groupKeys, orderKeys }) => {
    const series = items.find(({ expression }) => isSeries(expression))?.expression;
    return series ? [series, ...groupKeys, ...orderKeys].filter((key) => spelling(key) === spelling(series)) : [];
  });
  for (const level of levelsOf(tokens)) {
    const stray = level.find(
      (token, at) => isSeries(level.slice(at, at + 2)) && !allowed.some(([name]) => name === token),
    );
    if (stray) throw mistake(query, "misplaced", stray, "time_series must be a whole column, once in a SELECT", USAGE);
  }
}

/**
 * Has the SELECT group by the start of each window, and joins its rows to all the windows from the first to the last.
 * Its other keys tell series apart. ORDER BY and LIMIT then apply to the padded rows.
 */
export function padSeries(select: Select, rewrite: Rewrite): void {
  const { items } = select;
  const series = items.findIndex(({ expression }) => isSeries(expression));
  if (series === -1) return;
  const call = items[series]!.expression;
  const { width, format, pad, constants } = readCall(call, rewrite.query);
  const grouped = select.groupKeys.map((key) => itemOf(select, key));
  if (!grouped.includes(series) || grouped.includes(-1) || items.some(isWildcard)) {
    const message = "time_series must be a key of GROUP BY, with every key among the selected columns";
    throw mistake(rewrite.query, "misplaced", spanOf(call), message, USAGE);
  }
  rewrite.replace(call[0]!, "loglathe_window");
  rewrite.replace(constants, String(width));
  for (const key of select.groupKeys) if (isSeries(key)) rewrite.replace(spanOf(key), ` ${series + 1} `);

  const columns = items.map((_, index) => `c${index}`);
  const time = columns[series]!;
  const keys = columns.filter((_, index) => index !== series && grouped.includes(index));
  const values = columns.map((column) => {
    if (column === time) return "window_start";
    if (keys.includes(column)) return `series.${column} as ${column}`;
    return `case when ${time} is null then ${pad(column)} else ${column} end as ${column}`;
  });
  const shown = items.map(({ alias, expression }, index) => {
    const { start, end } = spanOf(expression);
    const value =
      index === series ? `date_format(to_timestamp(window_start) at time zone 'UTC', ${format})` : columns[index];
    return `${value} as ${quoteName(alias ?? (expression.length === 1 ? expression[0]!.name : undefined) ?? rewrite.query.slice(start, end))}`;
  });
  const seriesKeys = keys.map((key) => `series.${key}`);
  const partition = keys.length > 0 ? `partition by ${seriesKeys.join()}` : "";
  const matches = [`${time} = window_start`, ...keys.map((key) => `found.${key} is not distinct from series.${key}`)];
  const end = `case when max(${time}) - min(${time}) < ${width * MOST_WINDOWS} or min(${time}) is null then max(${time})
    else error('time_series: the records span more than ${MOST_WINDOWS} windows; search for fewer, or widen the window') end`;

  rewrite.insert(select.start, `select ${shown.join()} from (with found(${columns.join()}) as materialized (`);
  rewrite.insert(
    select.bodyEnd,
    `) select ${values.join()}
    from (select unnest(generate_series(min(${time}), ${end}, ${width})) as window_start from found)
    cross join (select distinct ${["true", ...keys].join()} from found) as series
    left join found on ${matches.join(" and ")}
    window earlier as (${partition} order by window_start), later as (${partition} order by window_start desc))
    ${select.orderKeys.length > 0 ? "" : `order by ${["window_start", ...keys].join()}`} `,
  );
  // Formatted times need not sort as the times do.
  for (const key of select.orderKeys) {
    const index = itemOf(select, key);
    if (index !== -1) rewrite.replace(spanOf(key), index === series ? " window_start " : ` ${index + 1} `);
  }
}

function isSeries(expression: Tokens): boolean {
  return expression.length === 2 && expression[0]!.text === "time_series" && expression[1]!.text === "(";
}

function readCall(call: Tokens, query: string) {
  const given = splitAtCommas(call[1]!.inside!);
  if (given.length !== 4) {
    throw mistake(query, "arity", spanOf(call), "time_series takes a time, a window, a format and a padding", USAGE);
  }
  const [, window, format, padding] = given as [Tokens, Tokens, Tokens, Tokens];
  const refuse = (argument: Tokens, message: string) => mistake(query, "badConstant", spanOf(argument), message);
  const [, count, unit = ""] = /^'([1-9]\d{0,5})([smhd])'$/.exec(spelling(window)) ?? [];
  if (count === undefined) throw refuse(window, "the window is a number and one of s, m, h and d, such as '5m'");
  if (format.length > 1 || !format[0]!.text.startsWith("'"))
    throw refuse(format, "the format is text, such as '%H:%i'");
  const pad = PADDINGS.get(spelling(padding).replaceAll("'", "").toLowerCase());
  if (!pad) throw refuse(padding, "the paddings are '0', 'null', 'last', 'next' and 'avg'");
  const constants = spanOf([...window, ...padding]);
  return { width: Number(count) * WINDOW_UNITS[unit]!, format: format[0]!.text, pad, constants };
}
