import { RuleError } from "../../runtime/errors.js";
import { offsetOfAbbreviation } from "./abbreviations.js";
import { DAY, daysInMonth, daysOf, isLeapYear, modulo, weekdayOf } from "./calendar.js";
import { type Clock, currentTime } from "./clock.js";
import { DateTime, wallOf } from "./datetime.js";
import { fixedZone, type Zone } from "./zone.js";

type Role = "year" | "month" | "day";

/** A number in a date. Its spelling may settle its role: a month's name, a year's four digits. */
interface Part {
  readonly value: number;
  readonly role?: Role;
  readonly hasCentury?: boolean;
}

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
    return this.placed(new DateTime(wall, microsecond, null), clock.zone);
  }

  private days(clock: Clock): number {
    const given = assignRoles(this.parts);
    const today = () => currentTime(clock).date;
    const month = given.month?.value ?? today().month;
    let year: number;
    if (given.year) year = given.year.hasCentury ? given.year.value : nearestYear(given.year.value, today().year);
    else year = given.month ? likelyYear(month, given.day?.value ?? 1, clock) : today().year;
    if (given.day) return wallOf(year, month, given.day.value) / DAY;
    const days = wallOf(year, month, 1) / DAY + Math.min(today().day, daysInMonth(year, month)) - 1;
    return this.weekday === undefined ? days : days + modulo(this.weekday - weekdayOf(days), 7);
  }

  private placed(naive: DateTime, local: Zone): DateTime {
    const { offset, region, abbreviation } = this;
    if (offset !== undefined) {
      const time = naive.labelled(fixedZone(offset));
      return region ? time.convertedTo(region, local) : time;
    }
    if (region || abbreviation === undefined) return naive.labelled(region ?? null);
    const known = offsetOfAbbreviation(abbreviation);
    if (known === 0) return naive.labelled(fixedZone(0));
    // CST is Chicago's time in Chicago, and Shanghai's in Shanghai. It also tells the two passes of a fold apart.
    const passes = [false, true].map((fold) => new DateTime(naive.wall, naive.microsecond, local, fold));
    const own = passes.find((time) => time.abbreviation === abbreviation);
    return own ?? (known === undefined ? naive : naive.labelled(fixedZone(known)));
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

/** Takes the first order that what is known allows. As in dateutil, a month comes before its day where it can. */
function assignRoles(parts: readonly Part[]): Partial<Record<Role, Part>> {
  if (parts.length > 3) throw new RuleError("it has more numbers than a date has");
  const hasNamedMonth = parts.some(({ role }) => role === "month");
  const fits = ({ value, role: known }: Part, role: Role) => {
    if (known) return role === known;
    if (role === "month") return !hasNamedMonth && value <= 12;
    return role === "year" || value <= 31;
  };
  const order = ORDERS.find((roles) => {
    if (roles.length !== parts.length || !parts.every((part, index) => fits(part, roles[index]!))) return false;
    // 2019-13-01 is a mistake, not a day in January: only a month's name can follow a year and a day.
    if (parts.length === 3 && roles[2] === "month" && !hasNamedMonth) return false;
    const year = parts[roles.indexOf("year")];
    const looksLikeDay = year !== undefined && year.role === undefined && year.value <= 31;
    return !looksLikeDay || (parts.length === 3 && (roles[2] === "year" || roles[2] === "month"));
  });
  if (!order) throw new RuleError("its numbers make no date");
  return Object.fromEntries(order.map((role, index) => [role, parts[index]]));
}

const ORDERS: readonly (readonly Role[])[] = [
  [],
  ["day"],
  ["month"],
  ["year"],
  ["month", "day"],
  ["day", "month"],
  ["year", "month"],
  ["month", "year"],
  ["month", "day", "year"],
  ["day", "month", "year"],
  ["year", "month", "day"],
  ["year", "day", "month"],
  ["month", "year", "day"],
  ["day", "year", "month"],
];
