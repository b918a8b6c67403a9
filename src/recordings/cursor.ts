import { LoglatheError } from "../runtime/errors.js";
import { parseIsoTimestamp } from "../values/time/iso.js";
import { UTC } from "../values/time/zone.js";

/** Where reading starts. */
export type Cursor =
  | { readonly kind: "trim-horizon" | "latest" }
  | { readonly kind: "at-sequence" | "after-sequence"; readonly sequence: number }
  | { readonly kind: "at-timestamp"; readonly milliseconds: number };

export const TRIM_HORIZON: Cursor = { kind: "trim-horizon" };

const ZONED_TIME = /^(\d{4}-\d\d-\d\d)(?:T| +)(\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) *(?:Z|UTC|GMT|([+-][\d:]+))$/i;

export function parseCursor(text: string): Cursor {
  if (text === "trim-horizon" || text === "latest") return { kind: text };
  const [, kind, argument = ""] = /^([^:]*):(.*)$/.exec(text) ?? [];
  if (kind === "at-sequence" || kind === "after-sequence") {
    if (!/^-?\d{1,15}$/.test(argument)) throw new LoglatheError("usage", `${kind} takes a whole number`);
    return { kind, sequence: Number(argument) };
  }
  if (kind === "at-timestamp") {
    const milliseconds = /^\d{13}$/.test(argument) ? Number(argument) : parseInstant(argument);
    if (milliseconds !== undefined) return { kind, milliseconds };
    throw new LoglatheError(
      "usage",
      `${kind} takes 13 digits of Unix milliseconds, or a time such as 2026-03-14T09:30:00Z`,
    );
  }
  throw new LoglatheError(
    "usage",
    "the cursors are trim-horizon, latest, at-sequence:N, after-sequence:N and at-timestamp:T",
  );
}

/** A time of day with its zone, as ISO 8601, YAML or `date` spell it, in milliseconds since 1970. */
export function parseInstant(text: string): number | undefined {
  const [, day, clock, zone = "Z"] = ZONED_TIME.exec(text.trim()) ?? [];
  if (day === undefined) return undefined;
  try {
    const time = parseIsoTimestamp(`${day}T${clock}${zone}`);
    return time.instant(UTC) * 1000 + Math.floor(time.microsecond / 1000);
  } catch {
    return undefined;
  }
}
