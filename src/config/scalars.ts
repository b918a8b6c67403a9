import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { didYouMean } from "../values/nearest.js";
import { unreadableFile, readTextFile } from "../values/text-file.js";
import { type Place, refined, type Setting, shaped } from "./setting.js";
import type { Scalar } from "./tree.js";
import { hasCode } from "../runtime/errors.js";

const REFERENCE = /\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-([^${}]*))?\})?/g;
/** How a shell, Kubernetes, Windows or a template names a variable. */
const FOREIGN_REFERENCE = /^(?:\$[A-Z][A-Z\d_]+|\$\(\w+\)|%[A-Z][A-Z\d_]+%|\{\{.*\}\}|env:[A-Z][A-Z\d_]+)$/;
const BYTE_UNITS = { "": 1, B: 1, kB: 1e3, MB: 1e6, GB: 1e9, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };
const TIME_UNITS = { "": 1000, ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
/** Node's timers take no more. */
const LONGEST_MILLISECONDS = 2 ** 31 - 1;

/** Text as it was written, with its line. */
export const verbatim = shaped<Scalar>({ kind: "text" }, (node, place) =>
  node.kind === "scalar" ? node : place.report("must be a single value, not a list or a map"),
);

/** Text, with `${NAME}` and `${NAME:-default}` taken from the environment. `$${` is a plain `${`. */
export const text = refined(verbatim, ({ text }, place) => {
  const { environment, mistakes } = place.reading;
  const earlier = mistakes.length;
  if (FOREIGN_REFERENCE.test(text))
    place.warn("is taken as it is written; for a variable of the environment, write ${NAME}");
  const substituted = text.replace(REFERENCE, (match, name?: string, fallback?: string) => {
    if (match === "$${") return "${";
    if (name === undefined) return place.report("has a ${ that is not ${NAME}; write $${ for the characters") ?? "";
    const value = Object.hasOwn(environment, name) ? environment[name] : undefined;
    if (fallback !== undefined) return value || fallback;
    return value ?? place.report(`needs the environment variable ${name}, which is not set`) ?? "";
  });
  return mistakes.length === earlier ? substituted : undefined;
});

export const filledText = refined(text, (text, place) => text || place.report("is empty"));

export function choice<Choice extends string>(choices: readonly Choice[]): Setting<Choice> {
  return refined(shaped({ kind: "choice", choices }, text), (text, place) => {
    if (choices.includes(text as Choice)) return text as Choice;
    const hint = didYouMean(text, choices);
    return place.report(`must be one of ${choices.join(", ")}${hint ? `; ${hint}` : ""}`);
  });
}

export const boolean = refined(shaped({ kind: "boolean" }, text), (text, place) =>
  /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : place.report("must be true or false"),
);

export const count = quantity({ "": 1 }, "a positive whole number");

export const size = quantity(BYTE_UNITS, "a positive whole number, or a size such as 512KiB or 4MiB");

const milliseconds = quantity(TIME_UNITS, "a time such as 500ms, 30s or 5m", LONGEST_MILLISECONDS);

/** In milliseconds. A bare number is seconds. */
export const duration = shaped<number>(milliseconds.shape, (node, place) => {
  const amount = milliseconds(node, place);
  const seconds = amount !== undefined && /\d$/.test(text(node, place)!) ? amount / 1000 : 0;
  // Whoever counts a long time in seconds gives whole minutes, and seldom a round 500.
  if (seconds >= 100 && (seconds % 60 !== 0 || seconds % 500 === 0)) {
    const minutes = Math.round(seconds / 60);
    place.warn(
      `has no unit, so it is in seconds: about ${minutes} minutes; add ms for milliseconds, or s if that is meant`,
    );
  }
  return amount;
});

export const durationOrZero = shaped(duration.shape, (node, place) =>
  node.kind === "scalar" && /^0(ms|s|m|h)?$/.test(node.text) ? 0 : duration(node, place),
);

/** In milliseconds. No timer waits for it, so it may be long. */
export const age = quantity({ ...TIME_UNITS, d: 86_400_000 }, "a time such as 30m, 12h or 7d");

/** An absolute path. */
export const path = refined(filledText, (text, place) => resolve(place.reading.folder, text));

export const fileBytes = file((path) => readFileSync(path));

export const textFile = file((path) => ({ path, text: readTextFile(path) }));

/** The text of a file that holds one value, without the line end that editors add. */
export const secretFile = refined(textFile, ({ text }, place) => text.trim() || place.report("is empty"));

function file<T>(read: (path: string) => T): Setting<T> {
  return refined(path, (path, place: Place) => {
    place.reading.onFile(path);
    try {
      return read(path);
    } catch (error) {
      return place.report(`is of no use: ${(hasCode(error, "file") ? error : unreadableFile(path, error)).message}`);
    }
  });
}

function quantity(units: Record<string, number>, expected: string, most = Number.MAX_SAFE_INTEGER): Setting<number> {
  return refined(shaped({ kind: "quantity", units: Object.keys(units), expected }, text), (text, place) => {
    const [, digits, unit = ""] = /^(\d+(?:\.\d+)?(?:e\d+)?) ?([a-z]*)$/i.exec(text.replaceAll("_", "")) ?? [];
    const exact = Number(digits) * (units[unit] ?? NaN);
    const amount = units[unit] === 1 ? exact : Math.round(exact);
    return Number.isInteger(amount) && amount > 0 && amount <= most ? amount : place.report(`must be ${expected}`);
  });
}
