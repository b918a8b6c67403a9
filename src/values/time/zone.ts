import type * as Luxon from "luxon";
import { cached } from "../../runtime/cache.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { didYouMean } from "../nearest.js";
import { abbreviate } from "./abbreviations.js";
import { DAY, daysOf, MINUTE } from "./calendar.js";
import { formatOffset, parseOffset } from "./offset.js";

const luxon = lazyPackage<typeof Luxon>("luxon");

/** Offsets are in seconds east of UTC, and an `instant` in seconds since 1970. Equal zones are one object. */
export interface Zone {
  readonly name: string;
  offsetAt(instant: number): number;
  /**
   * The offset of a time on the zone's clocks. One that they skip or show twice has the offset from before the change,
   * or with `fold` that from after it, as in Python's zoneinfo.
   */
  offsetOfWall(wall: number, fold: boolean): number;
  /** Python's `tzname`: `CST`. */
  abbreviationAt(instant: number): string;
  /** `China Standard Time`. */
  longNameAt(instant: number): string;
}

class FixedZone implements Zone {
  constructor(
    readonly name: string,
    private readonly offset: number,
  ) {}

  offsetAt(): number {
    return this.offset;
  }

  offsetOfWall(): number {
    return this.offset;
  }

  abbreviationAt(): string {
    return this.name;
  }

  longNameAt(): string {
    return this.name;
  }
}

/** Three days: no zone has changed its offset twice within one stretch. */
const STRETCH = 3 * DAY;
const MOST_CACHED = 4096;
/** Nor has any changed it before this. */
const EARLIEST_CHANGE = daysOf(1800, 1, 1) * DAY;

interface Period {
  readonly offset: number;
  longName?: string;
}

interface Stretch {
  readonly before: Period;
  readonly change: number;
  readonly after: Period;
}

/** Luxon takes some 8 µs to give an offset, so it is asked about each stretch of time once. */
class RegionZone implements Zone {
  private readonly stretches = new Map<number, Stretch>();

  constructor(
    readonly name: string,
    private readonly rules: Luxon.IANAZone,
  ) {}

  offsetAt(instant: number): number {
    return this.periodAt(instant).offset;
  }

  offsetOfWall(wall: number, fold: boolean): number {
    const before = this.offsetAt(wall - DAY);
    const after = this.offsetAt(wall + DAY);
    if (before === after) return before;
    return this.offsetAt(wall - (fold ? Math.min(before, after) : Math.max(before, after)));
  }

  abbreviationAt(instant: number): string {
    return abbreviate(this.longNameAt(instant), this.offsetAt(instant));
  }

  longNameAt(instant: number): string {
    const period = this.periodAt(instant);
    return (period.longName ??= this.rules.offsetName(instant * 1000, { format: "long", locale: "en-US" }) ?? "");
  }

  private periodAt(instant: number): Period {
    const index = Math.floor(Math.max(instant, EARLIEST_CHANGE) / STRETCH);
    let stretch = this.stretches.get(index);
    if (stretch === undefined) {
      if (this.stretches.size >= MOST_CACHED) this.stretches.clear();
      stretch = this.survey(index * STRETCH, (index + 1) * STRETCH);
      this.stretches.set(index, stretch);
    }
    return instant < stretch.change ? stretch.before : stretch.after;
  }

  private survey(start: number, end: number): Stretch {
    const offsetAt = (instant: number) => Math.round(this.rules.offset(instant * 1000) * MINUTE);
    const [before, after] = [{ offset: offsetAt(start) }, { offset: offsetAt(end) }];
    while (before.offset !== after.offset && end - start > 1) {
      const middle = Math.floor((start + end) / 2);
      if (offsetAt(middle) === before.offset) start = middle;
      else end = middle;
    }
    return { before, change: end, after };
  }
}

export const UTC: Zone = new FixedZone("UTC", 0);
const GMT: Zone = new FixedZone("GMT", 0);

const fixedZones = new Map<number, Zone>();

export function fixedZone(offset: number): Zone {
  if (offset === 0) return UTC;
  let zone = fixedZones.get(offset);
  if (zone === undefined) {
    if (Math.abs(offset) >= DAY) throw new RuleError(`the offset ${formatOffset(offset, ":")} is a day or more`);
    if (fixedZones.size >= MOST_CACHED) fixedZones.clear();
    zone = new FixedZone(`UTC${formatOffset(offset, ":")}`, offset);
    fixedZones.set(offset, zone);
  }
  return zone;
}

/** By name in lower case. Only real zones enter, so it cannot grow past some 600. */
const namedZones = new Map([
  ["utc", UTC],
  ["etc/utc", UTC],
  ["ut", UTC],
  ["z", UTC],
  ["gmt", GMT],
]);

/** ICU knows more names of three letters than IANA does, and would take `CST` for Chicago and `BST` for Dhaka. */
const NOT_IANA = /^(?!cet|eet|est|hst|met|mst|prc|roc|rok|uct|wet)[a-z]{3}$/;

/** An IANA name in any letter case, or an offset: `+08:00`, `UTC+8` and `GMT+0800` are all east of Greenwich. */
export const zoneNamed = cached((name): Zone => {
  const key = name.toLowerCase();
  const offset = parseOffset(key.replace(/^(?:utc?|gmt)/, ""));
  if (offset !== undefined) return fixedZone(offset);
  const zone = namedZones.get(key) ?? regionNamed(name);
  namedZones.set(key, zone);
  return zone;
});

function regionNamed(name: string): Zone {
  const rules = new (luxon().IANAZone)(name);
  if (!rules.isValid || NOT_IANA.test(name.toLowerCase())) {
    const hint = didYouMean(name, Intl.supportedValuesOf("timeZone"));
    throw new RuleError(
      `the time zone ${excerpt(name)} is unknown`,
      hint ?? "give an IANA name, such as Asia/Shanghai",
    );
  }
  // Intl mends the letter case, but also renames: it would turn Asia/Kolkata into Asia/Calcutta.
  const { timeZone } = new Intl.DateTimeFormat("en-US", { timeZone: name }).resolvedOptions();
  return new RegionZone(timeZone.toLowerCase() === name.toLowerCase() ? timeZone : name, rules);
}
