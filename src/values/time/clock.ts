import type { WarningListener } from "../../runtime/warnings.js";
import { DateTime } from "./datetime.js";
import type { Zone } from "./zone.js";

/** Where and when a program runs. */
export interface Clock {
  /** Acts as Python's local zone. */
  readonly zone: Zone;
  /** Milliseconds since 1970. */
  readonly now: () => number;
  /** The program's own, where a function's argument has taken its place as `zone`. */
  readonly defaultZone?: Zone;
  /** Told of text that may have been misread. */
  readonly warn?: WarningListener;
}

export function currentTime(clock: Clock, zone = clock.zone): DateTime {
  const milliseconds = clock.now();
  const instant = Math.floor(milliseconds / 1000);
  return DateTime.at(instant, Math.floor((milliseconds - instant * 1000) * 1000), zone);
}
