import { excerpt } from "../../runtime/errors.js";
import { AMBIGUITIES, type Ambiguity, LOCAL_NAMES, SINGLE_MEANINGS } from "./abbreviation-meanings.js";
import { DAY, daysOf, HOUR } from "./calendar.js";
import type { Clock } from "./clock.js";
import { DateTime } from "./datetime.js";
import { formatOffset } from "./offset.js";
import { fixedZone, UTC, type Zone, zoneNamed } from "./zone.js";

/** Puts a time in the zone that its abbreviation stands for. It stays naive, with a warning, where nothing tells which. */
export function inAbbreviatedZone(naive: DateTime, abbreviation: string, clock: Clock): DateTime {
  const meaning = SINGLE_MEANINGS.get(abbreviation);
  if (meaning === 0) return naive.labelled(UTC);
  const own =
    inOwnZone(naive, abbreviation, clock.zone) ??
    (clock.defaultZone && inOwnZone(naive, abbreviation, clock.defaultZone));
  if (own) return own;
  if (typeof meaning === "number") return naive.labelled(fixedZone(meaning * HOUR));
  if (meaning) return naive.labelled(fixedZone(naive.labelled(zoneNamed(meaning)).offset));

  const ambiguity = AMBIGUITIES.get(abbreviation);
  if (!ambiguity) clock.warn?.({ message: UNKNOWN, example: excerpt(abbreviation) });
  else clock.warn?.({ message: describeAmbiguity(abbreviation, ambiguity) });
  return ambiguity?.usual === undefined ? naive : naive.labelled(fixedZone(ambiguity.usual * HOUR));
}

/** CST is Chicago's time in Chicago, and Shanghai's in Shanghai or in UTC+8. */
function inOwnZone(naive: DateTime, abbreviation: string, zone: Zone): DateTime | undefined {
  if (zone === UTC) return undefined;
  const isCalledSoAt = (instant: number) =>
    zone.abbreviationAt(instant).toUpperCase() === abbreviation ||
    LOCAL_NAMES.get(zone.longNameAt(instant)) === abbreviation;
  // The abbreviation also tells the two passes of a fold apart.
  for (const fold of [false, true]) {
    const time = new DateTime(naive.wall, naive.microsecond, zone, fold);
    if (isCalledSoAt(time.wall - time.offset)) return time;
  }
  const ambiguity = AMBIGUITIES.get(abbreviation);
  if (!ambiguity) return undefined;
  // A zone that has no name for its offset, as UTC+8 and Jersey have none, goes by the offset.
  const time = naive.labelled(zone);
  const { hours, usual } = ambiguity;
  const offsets = usual !== undefined ? [usual] : zone.name.startsWith("UTC") ? hours : [];
  if (offsets.includes(time.offset / HOUR)) return time;
  // Some machines keep to standard time all year.
  const season = [1, 7].map((month) => daysOf(naive.date.year, month, 15) * DAY).find(isCalledSoAt);
  return season === undefined ? undefined : naive.labelled(fixedZone(zone.offsetAt(season)));
}

const AS_NAIVE = "as if they named no zone";
const UNKNOWN = `some times end in letters that are no known zone, and are read ${AS_NAIVE}`;

const descriptions = new Map<string, string>();

function describeAmbiguity(abbreviation: string, { hours, usual }: Ambiguity): string {
  if (!descriptions.has(abbreviation)) {
    const format = (count: number) => formatOffset(count * HOUR, ":");
    const reading = usual === undefined ? AS_NAIVE : `as ${format(usual)}`;
    descriptions.set(
      abbreviation,
      `the zone ${abbreviation} can mean ${hours.map(format).join(" or ")}, and times in it are read ${reading}; ` +
        "set `timezone` (--timezone), or the function's `tz`, to the zone that is meant",
    );
  }
  return descriptions.get(abbreviation)!;
}
