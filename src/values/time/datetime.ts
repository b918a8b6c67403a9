import { RuleError } from "../../runtime/errors.js";
import { Opaque, type Value } from "../value.js";
import { type CivilDate, dateOf, DAY, daysInMonth, daysOf, HOUR, MINUTE, weekdayOf } from "./calendar.js";
import { formatOffset, padded, twoDigits } from "./offset.js";
import type { Zone } from "./zone.js";

const FIRST_WALL = daysOf(1, 1, 1) * DAY;
const END_WALL = daysOf(10_000, 1, 1) * DAY;

/** Python's `datetime`. Without a zone it is naive, and stands for a time in the program's default zone. */
export class DateTime extends Opaque {
  /** Seconds east of UTC; 0 where naive. */
  readonly offset: number;
  private knownDate: CivilDate | undefined = undefined;

  constructor(
    /** What the clock shows, in whole seconds since it showed 1970-01-01 00:00:00. */
    readonly wall: number,
    readonly microsecond: number,
    readonly zone: Zone | null,
    /** Picks the later of two moments at which the clock showed this. */
    readonly fold = false,
  ) {
    super();
    checkWall(wall);
    this.offset = zone === null ? 0 : zone.offsetOfWall(wall, fold);
  }

  /** What the zone's clocks show at a Unix time. */
  static at(instant: number, microsecond: number, zone: Zone): DateTime {
    const offset = zone.offsetAt(Math.min(Math.max(instant, FIRST_WALL), END_WALL));
    const wall = checkWall(instant + offset);
    return new DateTime(wall, microsecond, zone, zone.offsetOfWall(wall, false) !== offset);
  }

  get typeName(): string {
    return "datetime";
  }

  /** Since 1970-01-01. */
  get days(): number {
    return Math.floor(this.wall / DAY);
  }

  get date(): CivilDate {
    return (this.knownDate ??= dateOf(this.days));
  }

  /** Monday is 0. */
  get weekday(): number {
    return weekdayOf(this.days);
  }

  get dayOfYear(): number {
    return this.days - daysOf(this.date.year, 1, 0);
  }

  get secondOfDay(): number {
    return this.wall - this.days * DAY;
  }

  get hour(): number {
    return Math.floor(this.secondOfDay / HOUR);
  }

  get minute(): number {
    return Math.floor(this.secondOfDay / MINUTE) % 60;
  }

  get second(): number {
    return this.secondOfDay % 60;
  }

  /** Python's `tzname`. */
  get abbreviation(): string | null {
    return this.zone && this.zone.abbreviationAt(this.wall - this.offset);
  }

  /** The Unix time, in whole seconds. */
  instant(local: Zone): number {
    return this.wall - (this.zone === null ? local.offsetOfWall(this.wall, this.fold) : this.offset);
  }

  /** The same moment on another zone's clocks. */
  convertedTo(zone: Zone, local: Zone): DateTime {
    return zone === this.zone ? this : DateTime.at(this.instant(local), this.microsecond, zone);
  }

  /** The same reading of the clock, in another zone or in none. */
  labelled(zone: Zone | null): DateTime {
    return new DateTime(this.wall, this.microsecond, zone, this.fold);
  }

  dateText(): string {
    const { year, month, day } = this.date;
    return `${padded(year, 4)}-${twoDigits(month)}-${twoDigits(day)}`;
  }

  clockText(): string {
    return `${twoDigits(this.hour)}:${twoDigits(this.minute)}:${twoDigits(this.second)}`;
  }

  text(): string {
    const fraction = this.microsecond === 0 ? "" : `.${padded(this.microsecond, 6)}`;
    return `${this.dateText()} ${this.clockText()}${fraction}${this.zone ? formatOffset(this.offset, ":") : ""}`;
  }

  /** As in Python, two times of one zone go by its clocks, and a naive one has no order with an aware one. */
  override compare(other: Value): number | undefined {
    if (!(other instanceof DateTime) || (this.zone === null) !== (other.zone === null)) return undefined;
    const shift = this.zone === other.zone ? 0 : this.offset - other.offset;
    return this.wall - other.wall - shift || this.microsecond - other.microsecond;
  }
}

/** `DateTime.wall` for a date and a time of day. Throws where there is no such date or time. */
export function wallOf(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  checkRange("year", year, 1, 9999);
  checkRange("month", month, 1, 12);
  checkRange("day", day, 1, daysInMonth(year, month));
  checkRange("hour", hour, 0, 23);
  checkRange("minute", minute, 0, 59);
  checkRange("second", second, 0, 59);
  return daysOf(year, month, day) * DAY + hour * HOUR + minute * MINUTE + second;
}

export function checkRange(field: string, value: number, lowest: number, highest: number): number {
  if (value >= lowest && value <= highest) return value;
  throw new RuleError(`the ${field} is ${value}, but must be from ${lowest} to ${highest}`);
}

function checkWall(wall: number): number {
  if (wall >= FIRST_WALL && wall < END_WALL) return wall;
  throw new RuleError("the time is outside the years 1 to 9999");
}
