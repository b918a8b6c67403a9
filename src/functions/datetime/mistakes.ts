import type { Argument, CheckedCall, Checker } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";
import { isInMilliseconds } from "../fields/mistakes.js";

const UTC_NAME = /^(?:(?:Etc\/)?(?:UTC|GMT|UCT|Universal|Zulu)(?:[+-]0?0(?::?00)?)?|Z|[+-]00:?00)$/i;
const LITERAL_Z = /(?<!%)Z$|'Z'$/;

/** The zone in which a time is: a name, that of its own text, or undefined where that cannot be told. */
type ZoneOfTime = { readonly name: string } | "its own" | undefined;

/** For a function that writes `time` by `format`, after moving it to `zone` if there is one. A Unix time is no `time`. */
export function checkWrittenZ(
  time: Argument | undefined,
  format: Argument,
  zone: Argument | undefined,
  checker: Checker,
): void {
  if (!LITERAL_Z.test(format.text ?? "") || (format.text!.endsWith("Z") && !format.text!.includes("%"))) return;
  const actual =
    zoneIn(zone) ?? (zone?.isGiven ? undefined : time ? zoneOf(time, checker) : { name: checker.context.timezone });
  if (actual === undefined || (actual !== "its own" && UTC_NAME.test(actual.name))) return;
  const where = actual === "its own" ? "keeps the offset that its text has" : `is in ${actual.name}`;
  const message = `the Z is plain text, which says UTC, but the time ${where}`;
  const write = quoted(format.text!.replace(LITERAL_Z, format.text!.endsWith("'") ? "XXX" : "%z"));
  checker.warn("literalZ", format, message, {
    hint: `move the time to the zone UTC, or write its offset: ${write}`,
    write,
  });
}

function zoneIn(zone: Argument | undefined): ZoneOfTime {
  return typeof zone?.constant === "string" ? { name: zone.constant } : undefined;
}

function zoneOf({ call, field, kind, parts: [source] }: Argument, checker: Checker): ZoneOfTime {
  const local = { name: checker.context.timezone };
  if (field !== undefined) return "its own";
  if (kind === "number") return local;
  if (!call || kind !== "time") return undefined;
  const zone = call.given.find(({ parameter }) => parameter.type === "time zone")?.argument;
  if (zone) return zoneIn(zone);
  if (call.behaviour.name.includes("utc")) return { name: "UTC" };
  const { parameter } = call.given[0] ?? {};
  if (parameter?.type === "time") return zoneOf(source!, checker);
  const format = call.given[1]?.argument.text;
  if (format === undefined) return parameter?.type === "text" ? undefined : local;
  return format.includes("%z") ? "its own" : LITERAL_Z.test(format) ? { name: "UTC" } : local;
}

/** For a function that reads a time by `format`. */
export function checkReadZ(format: Argument, checker: Checker): void {
  const { timezone } = checker.context;
  if (!/%.*(?<!%)Z$/.test(format.text ?? "") || UTC_NAME.test(timezone)) return;
  const message = `the Z is passed over as plain text, so the time is taken to be in ${timezone}, not in UTC`;
  checker.warn("literalZ", format, message, { write: quoted(format.text!.replace(/Z$/, "%z")) });
}

/** For a Unix time in seconds. */
export function checkSeconds(count: Argument, checker: Checker): void {
  const isTooLarge = typeof count.constant === "number" && count.constant >= 1e12 && count.constant < 1e13;
  if (!isTooLarge && !isInMilliseconds(count)) return;
  const write = `op_div_true(${checker.source(count)}, 1000)`;
  checker.warn("timeUnit", count, "this seems to be in milliseconds, but seconds are needed", { write });
}

/** `hour=8` alone is more often meant to add eight hours than to set the clock. */
export function checkAddition(
  units: Readonly<Record<string, Argument>>,
  checker: Checker,
  { given }: CheckedCall,
): void {
  const [name, amount] = Object.entries(units).find(([, { isGiven }]) => isGiven) ?? [];
  if (given.length !== 2 || !amount || amount.constant === 0) return;
  if (name === "year" && !(typeof amount.constant === "number" && amount.constant < 100)) return;
  const hint = `write ${name}s=${checker.source(amount)} to add`;
  checker.warn("timeUnit", amount, `the singular ${name} sets the ${name}, and adds nothing`, hint);
}
