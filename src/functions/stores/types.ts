import { isIPv6 } from "node:net";
import { optional, type Parameter } from "../../language/parameter.js";
import { checked, fromText, numeric, text } from "../../language/types.js";
import type { Schedule } from "../../resources/refresh.js";
import type { ColumnPick, RowTest } from "../../resources/rows.js";
import { type Charset, charsetNamed } from "../../values/charset.js";
import { RuleError } from "../../runtime/errors.js";
import { Float } from "../../values/value.js";
import { renamings } from "../mapping/types.js";
import { compileQuery } from "../search/predicate.js";

// No message here quotes an address: people do put credentials in them.

/** Node's timers take no more. */
const LONGEST_MILLISECONDS = 2 ** 31 - 1;
const HOST = /^[\w.-]+$/;

export const secret: Parameter<string> = { ...text, isChecked: true, isSecret: true };

export const charset: Parameter<Charset> = fromText("character set", charsetNamed);

export const host: Parameter<string> = fromText("host", (given) => {
  if (HOST.test(given) || isIPv6(given)) return given;
  throw new RuleError("expected a host's name or address, and nothing else");
});

export function parseAddress(address: string): { host: string; port: number | undefined } {
  const [, name, ipv6, port] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d{1,5}))?$/i.exec(address) ?? [];
  const host = name ?? ipv6;
  if (!host || Number(port) > 65_535) throw new RuleError("the address must be host or host:port");
  return { host, port: port === undefined ? undefined : Number(port) };
}

/** HTTPS, unless it says otherwise. */
export const endpoint: Parameter<URL> = fromText("URL or host", (given) => {
  const whole = given.includes("://") ? given : `https://${given}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  throw new RuleError("expected a host, with a port and http:// or https:// if need be, and nothing else");
});

/** Converted to milliseconds. */
export const seconds: Parameter<number> = checked("seconds", (value, context) => {
  const number = numeric.convert(value, context);
  const milliseconds = Math.ceil((number instanceof Float ? number.value : Number(number)) * 1000);
  if (milliseconds >= 0 && milliseconds <= LONGEST_MILLISECONDS) return milliseconds;
  throw new RuleError(`expected 0 to ${Math.floor(LONGEST_MILLISECONDS / 1000)} seconds`);
});

export const BACK_OFF = { base_retry_back_off: optional(seconds, 1), max_retry_back_off: optional(seconds, 60) };

/** A back-off of 0 must not become a busy loop. */
const SHORTEST_PAUSE = 50;

export function scheduleOf(interval: number, backOff: Readonly<Record<keyof typeof BACK_OFF, number>>): Schedule {
  const first = Math.max(backOff.base_retry_back_off, SHORTEST_PAUSE);
  return { interval, first, longest: Math.max(backOff.max_retry_back_off, SHORTEST_PAUSE) };
}

export const picks: Parameter<readonly ColumnPick[]> = checked(renamings.type, (value, context) => {
  const chosen = renamings.convert(value, context);
  if (chosen.length === 0) throw new RuleError("expected at least one name");
  return chosen.map(({ from, to }) => [from.name, to.name]);
});

/** A query string, or `'column':'value'`, which is none but is how the vendor's manual writes these. */
const filter = optional(
  fromText("query", (given) => compileQuery(given.replace(/^'([\w.-]+)' *: *'([^'"]*)'$/, '$1:"$2"'))),
  null,
);

export const FILTERS = { fetch_include_data: filter, fetch_exclude_data: filter };

export function filterOf(filters: Readonly<Record<keyof typeof FILTERS, RowTest | null>>): RowTest | null {
  const { fetch_include_data: includes, fetch_exclude_data: excludes } = filters;
  return excludes ? (row) => (!includes || includes(row)) && !excludes(row) : includes;
}
