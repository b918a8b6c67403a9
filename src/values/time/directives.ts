import { lazy } from "../../runtime/lazy.js";
import {
  modulo,
  MONTH_NAMES,
  SHORT_MONTH_NAMES,
  SHORT_WEEKDAY_NAMES,
  WEEKDAY_NAMES,
  type WeekRule,
} from "./calendar.js";
import type { Directive } from "./layout.js";
import { name, NO_MATCH, number, type NumberShape, Slot } from "./scanner.js";

/** The fields that Python's and MySQL's formats both read, under different letters. */
export const commonDirectives = lazy(() => ({
  year: numberIn(Slot.year, { lowest: 0, highest: 9999, digits: 4 }),
  weekYear: numberIn(Slot.weekYear, { lowest: 0, highest: 9999, digits: 4 }),
  month: numberIn(Slot.month, { lowest: 1, highest: 12 }),
  monthName: nameIn(Slot.month, MONTH_NAMES, 1),
  shortMonthName: nameIn(Slot.month, SHORT_MONTH_NAMES, 1),
  day: orSpacePadded(numberIn(Slot.day, { lowest: 1, highest: 31 })),
  dayOfYear: numberIn(Slot.dayOfYear, { lowest: 1, highest: 366 }),
  weekdayName: nameIn(Slot.weekday, WEEKDAY_NAMES),
  shortWeekdayName: nameIn(Slot.weekday, SHORT_WEEKDAY_NAMES),
  weekdayFromSunday: numberIn(Slot.weekday, { lowest: 0, highest: 6, meaning: (value) => modulo(value - 1, 7) }),
  hour: numberIn(Slot.hour, { lowest: 0, highest: 23 }),
  twelveHour: { ...numberIn(Slot.hour, { lowest: 1, highest: 12 }), isTwelveHour: true },
  meridiem: nameIn(Slot.isAfternoon, ["AM", "PM"]),
  minute: numberIn(Slot.minute, { lowest: 0, highest: 59 }),
  // Read so that the error can name it: no datetime has a leap second.
  second: numberIn(Slot.second, { lowest: 0, highest: 61 }),
}));

export function numberIn(slot: Slot, shape: NumberShape): Directive {
  const { lowest, highest, meaning } = shape;
  const fixed = meaning ? undefined : ({ kind: "number", width: String(highest).length, lowest, highest } as const);
  return { slot, step: number(slot, shape), fixed };
}

/** Two digits, for one of the hundred years from `earliest` on. */
export function shortYear(earliest: number): Directive {
  const meaning = (value: number) => earliest + modulo(value - earliest, 100);
  return numberIn(Slot.year, { lowest: 0, highest: 99, digits: 2, meaning });
}

export function week(weekRule: WeekRule, lowest: number): Directive {
  return { ...numberIn(Slot.week, { lowest, highest: 53 }), weekRule };
}

function nameIn(slot: Slot, names: readonly string[], first = 0): Directive {
  const fixed = names.every(({ length }) => length === 3) ? ({ kind: "name", names, first } as const) : undefined;
  return { slot, step: name(slot, names, first), fixed };
}

function orSpacePadded({ slot, step, fixed }: Directive): Directive {
  return {
    slot,
    fixed,
    step(text, start, limit, fields) {
      if (start >= limit) return NO_MATCH;
      if (text[start] !== " ") return step(text, start, limit, fields);
      return step(text, start + 1, Math.min(limit, start + 2), fields);
    },
  };
}
