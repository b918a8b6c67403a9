import { RuleError } from "../../runtime/errors.js";
import { lazy } from "../../runtime/lazy.js";
import { FROM_FIRST_MONDAY, FROM_FIRST_SUNDAY, ISO_WEEKS, weekDateOf, weekInYear } from "./calendar.js";
import { formatOffset } from "./offset.js";
import * as field from "./template.js";
import { concatenate, digits, type Writer } from "./template.js";

type Numeric = readonly [valueOf: Parameters<typeof digits>[0], width: number, filler?: string];

/** A number, a text, or the format that the letter is short for. */
const directives = lazy(() => {
  const table: Record<string, Numeric | Writer | string> = {
    Y: [field.year, 1],
    y: [field.yearOfCentury, 2],
    C: [(time) => Math.floor(time.date.year / 100), 1],
    G: [(time) => weekDateOf(time.days, ISO_WEEKS).year, 1],
    g: [(time) => weekDateOf(time.days, ISO_WEEKS).year % 100, 2],
    m: [field.month, 2],
    B: field.monthName,
    b: field.shortMonthName,
    d: [field.day, 2],
    e: [field.day, 2, " "],
    j: [field.dayOfYear, 3],
    U: [(time) => weekInYear(time.days, FROM_FIRST_SUNDAY), 2],
    W: [(time) => weekInYear(time.days, FROM_FIRST_MONDAY), 2],
    V: [(time) => weekDateOf(time.days, ISO_WEEKS).week, 2],
    A: field.weekdayName,
    a: field.shortWeekdayName,
    w: [field.weekdayFromSunday, 1],
    u: [(time) => time.weekday + 1, 1],
    H: [field.hour, 2],
    k: [field.hour, 2, " "],
    I: [field.twelveHour, 2],
    l: [field.twelveHour, 2, " "],
    p: field.meridiem,
    P: (time) => field.meridiem(time).toLowerCase(),
    M: [field.minute, 2],
    S: [field.second, 2],
    f: [field.microsecond, 6],
    s: [(time, local) => time.instant(local), 1, " "],
    z: (time) => (time.zone ? formatOffset(time.offset, "") : ""),
    ":z": (time) => (time.zone ? formatOffset(time.offset, ":") : ""),
    Z: (time) => time.abbreviation ?? "",
    "%": () => "%",
    h: "%b",
    c: "%a %b %e %H:%M:%S %Y",
    x: "%m/%d/%y",
    D: "%m/%d/%y",
    F: "%Y-%m-%d",
    X: "%H:%M:%S",
    T: "%H:%M:%S",
    R: "%H:%M",
    r: "%I:%M:%S %p",
    n: "\n",
    t: "\t",
  };
  return new Map(Object.entries(table));
});

const PIECE = /[^%]+|%([-_0^]?)([1-9]\d?)?[EO]?(:z|.?)/gsu;
const FILLERS: Readonly<Record<string, string>> = { _: " ", "0": "0" };

/** Compiles a format of Python's `strftime`, with the directives, flags and widths that it has from the GNU C library. */
export function compileStrftime(format: string): Writer {
  const pieces = Array.from(format.matchAll(PIECE), ([piece, flag = "", width, letter]) => {
    if (letter === undefined) return piece;
    const directive = directives().get(letter);
    if (directive === undefined || (letter === "f" && piece !== "%f"))
      throw new RuleError(`${piece} is not a directive for writing a time`, "a percent sign is %%");
    return withFlag(typeof directive === "string" ? compileStrftime(directive) : directive, flag, Number(width ?? 0));
  });
  return concatenate(pieces);
}

function withFlag(directive: Numeric | Writer, flag: string, width: number): Writer {
  if (typeof directive !== "function") {
    const [valueOf, ownWidth, ownFiller] = directive;
    if (flag === "-") return digits(valueOf, width, " ");
    return digits(valueOf, Math.max(width, ownWidth), FILLERS[flag] ?? ownFiller);
  }
  const write: Writer = flag === "^" ? (time, local) => directive(time, local).toUpperCase() : directive;
  return width === 0 ? write : (time, local) => write(time, local).padStart(width, FILLERS[flag] ?? " ");
}
