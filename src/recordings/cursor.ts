import { LoglatheError } from "../runtime/errors.js";

/** Where reading starts. */
export type Cursor =
  | { readonly kind: "trim-horizon" | "latest" }
  | { readonly kind: "at-sequence" | "after-sequence"; readonly sequence: number }
  | { readonly kind: "at-timestamp"; readonly milliseconds: number };

export const TRIM_HORIZON: Cursor = { kind: "trim-horizon" };

const ZONED_TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)$/;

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

/** An ISO 8601 time with its zone, in milliseconds since 1970. */
export function parseInstant(text: string): number | undefined {
  const [, day] = ZONED_TIME.exec(text) ?? [];
  // `Date.parse` takes 30 February for a day in March.
  const isReal = day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day);
  return isReal ? Date.parse(text) : undefined;
}
