import { RuleError } from "../../runtime/errors.js";
import { lazy } from "../../runtime/lazy.js";
import { DAY, daysOf, FROM_FIRST_MONDAY, FROM_FIRST_SUNDAY, ISO_WEEKS } from "./calendar.js";
import { type Clock, currentTime } from "./clock.js";
import { commonDirectives, numberIn, shortYear, week } from "./directives.js";
import { type Directive, Layout } from "./layout.js";
import { fraction, name, offset, Slot } from "./scanner.js";

const directives = lazy(() => {
  const common = commonDirectives();
  return new Map<string, Directive | string>([
    ["Y", common.year],
    ["y", shortYear(1969)],
    ["G", common.weekYear],
    ["m", common.month],
    ["B", common.monthName],
    ["b", common.shortMonthName],
    ["d", common.day],
    ["j", common.dayOfYear],
    ["U", week(FROM_FIRST_SUNDAY, 0)],
    ["W", week(FROM_FIRST_MONDAY, 0)],
    ["V", week(ISO_WEEKS, 1)],
    ["A", common.weekdayName],
    ["a", common.shortWeekdayName],
    ["w", common.weekdayFromSunday],
    ["u", numberIn(Slot.weekday, { lowest: 1, highest: 7, meaning: (value) => value - 1 })],
    ["H", common.hour],
    ["I", common.twelveHour],
    ["p", common.meridiem],
    ["M", common.minute],
    ["S", common.second],
    ["f", { slot: Slot.microsecond, step: fraction(6) }],
    ["z", { slot: Slot.offset, step: offset, fixed: { kind: "offset" } }],
    ["c", "%a %b %d %H:%M:%S %Y"],
    ["x", "%m/%d/%y"],
    ["X", "%H:%M:%S"],
  ]);
});

/** Directives of C's strptime that Python lacks. */
const SPELT_OUT = new Map(
  Object.entries({ F: "%Y-%m-%d", T: "%H:%M:%S", R: "%H:%M", D: "%m/%d/%y", e: "%d", h: "%b" }),
);

/** Compiles a format of Python's `strptime`. */
export function compileStrptime(format: string, clock: Clock): Layout {
  const directive = (letter: string) =>
    letter === "Z" ? zoneName(clock) : (directives().get(letter) ?? refuse(letter));
  const layout = new Layout(format, { directive, defaultYear: 1900, isWeekEnough: false });
  const letters = new Set(format.match(/%./gs));
  const isWholeIsoDate = letters.has("%G") && letters.has("%V") && layout.reads(Slot.weekday);
  if (letters.has("%V") || (letters.has("%G") && !layout.reads(Slot.year))) {
    if (!isWholeIsoDate || layout.reads(Slot.year) || layout.reads(Slot.dayOfYear))
      throw new RuleError("an ISO week date is %G, %V and a weekday, without %Y or %j");
  }
  return layout;
}

/** As in Python, `%Z` passes over UTC, GMT and the local zone's names, and leaves the time naive. */
function zoneName(clock: Clock): Directive {
  const { year } = currentTime(clock).date;
  const local = [1, 7].map((month) => clock.zone.abbreviationAt(daysOf(year, month, 1) * DAY));
  const names = ["UTC", "GMT", ...local].sort((one, other) => other.length - one.length);
  return { slot: Slot.ignored, step: name(Slot.ignored, names) };
}

function refuse(letter: string): never {
  const hint = SPELT_OUT.has(letter) ? `write ${SPELT_OUT.get(letter)}` : undefined;
  throw new RuleError(`%${letter} is not a directive for reading a time`, hint);
}
