import { excerpt, RuleError } from "../../runtime/errors.js";
import { inAbbreviatedZone } from "./abbreviated-zone.js";
import { DAY, daysInMonth, daysOf, isLeapYear, modulo, weekdayOf } from "./calendar.js";
import { type Clock, currentTime } from "./clock.js";
import { assignRoles, isOrderAmbiguous, type Part, type Role } from "./date-order.js";
import { DateTime, wallOf } from "./datetime.js";
import { fixedZone, type Zone } from "./zone.js";

const YEAR_DAY_MONTH = {
  message: "with dayfirst=True, a date that starts with its year is read as year, day, month, as dateutil reads it",
};

/** What a text has said of a time so far. What it leaves out comes from today's date, as in dateutil. */
export class Reading {
  readonly parts: Part[] = [];
  weekday?: number;
  hour?: number;
  minute?: number;
  second?: number;
  microsecond?: number;
  offset?: number;
  abbreviation?: string;
  region?: Zone;

  constructor(
    private readonly text: string,
    readonly isDayFirst: boolean,
  ) {}

  get hasTime(): boolean {
    return this.hour !== undefined;
  }

  get hasZone(): boolean {
    return this.offset !== undefined || this.abbreviation !== undefined;
  }

  addNumber(digits: string, role?: Role): void {
    const hasCentury = digits.length > 2;
    this.parts.push({ value: Number(digits), role: role ?? (hasCentury ? "year" : undefined), hasCentury });
  }

  addDate({ year, month, day }: Record<Role, number>): void {
    this.parts.push({ value: year, role: "year", hasCentury: true }, { value: month, role: "month" }, { value: day });
  }

  setTime(hour: string, minute = "0", second = "0", fraction = ""): void {
    if (this.hasTime) throw new RuleError("it has two times of day");
    [this.hour, this.minute, this.second] = [Number(hour), Number(minute), Number(second)];
    this.microsecond = microsecondsOf(fraction);
  }

  toDateTime(clock: Clock): DateTime {
    const { parts, weekday, hour, minute, second, microsecond = 0 } = this;
    if (parts.length === 0 && (weekday ?? hour ?? minute ?? second) === undefined) throw new RuleError("it is blank");
    const wall = this.days(clock) * DAY + wallOf(1970, 1, 1, hour, minute, second);
    return this.placed(new DateTime(wall, microsecond, null), clock);
  }

  private days(clock: Clock): number {
    const given = assignRoles(this.parts, this.isDayFirst);
    this.warnOfOrder(given, clock);
    const today = () => currentTime(clock).date;
    const month = given.month?.value ?? today().month;
    let year: number;
    if (given.year) year = given.year.hasCentury ? given.year.value : nearestYear(given.year.value, today().year);
    else year = given.month ? likelyYear(month, given.day?.value ?? 1, clock) : today().year;
    if (given.day) return wallOf(year, month, given.day.value) / DAY;
    const days = wallOf(year, month, 1) / DAY + Math.min(today().day, daysInMonth(year, month)) - 1;
    return this.weekday === undefined ? days : days + modulo(this.weekday - weekdayOf(days), 7);
  }

  private warnOfOrder(given: Partial<Record<Role, Part>>, { warn }: Clock): void {
    if (this.isDayFirst) {
      if (this.isYearDayMonth(given)) warn?.(YEAR_DAY_MONTH);
    } else if (warn && isOrderAmbiguous(this.parts)) {
      const message =
        `the order of a date's numbers is a guess, and it is read as ${Object.keys(given).join(", ")}; ` +
        "give its format to dt_strptime, or say dayfirst=True if the day comes first";
      warn({ message, example: excerpt(this.text) });
    }
  }

  private isYearDayMonth({ year, month }: Partial<Record<Role, Part>>): boolean {
    return this.parts.length === 3 && year === this.parts[0] && month === this.parts[2] && month!.role === undefined;
  }

  private placed(naive: DateTime, clock: Clock): DateTime {
    const { offset, region, abbreviation } = this;
    if (offset !== undefined) {
      const time = naive.labelled(fixedZone(offset));
      return region ? time.convertedTo(region, clock.zone) : time;
    }
    if (region || abbreviation === undefined) return naive.labelled(region ?? null);
    return inAbbreviatedZone(naive, abbreviation, clock);
  }
}

/** For the digits after a decimal point. */
export function microsecondsOf(fraction: string): number {
  return Number(fraction.slice(0, 6).padEnd(6, "0"));
}

/**
 * The year of a date that has none: this year, but for New Year. A date over half a year ahead is last year's, and one
 * that comes again within a week is next year's, since its writer's zone or clock may be ahead.
 */
export function likelyYear(month: number, day: number, clock: Clock): number {
  const today = currentTime(clock);
  let { year } = today.date;
  if (daysOf(year, month, day) - today.days > 183) year--;
  else if (daysOf(year + 1, month, day) - today.days <= 7) year++;
  while (month === 2 && day === 29 && !isLeapYear(year)) year--;
  return year;
}

function nearestYear(twoDigits: number, thisYear: number): number {
  const earliest = thisYear - 50;
  return earliest + modulo(twoDigits - earliest, 100);
}
