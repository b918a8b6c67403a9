import { excerpt, RuleError } from "../../runtime/errors.js";
import { counted } from "../../runtime/plural.js";
import { formatFloat } from "../numbers.js";
import { Opaque, type Value } from "../value.js";
import { DAY, HOUR, MINUTE, WEEK } from "./calendar.js";
import { padded, twoDigits } from "./offset.js";

/** SQL's `INTERVAL DAY TO SECOND`. */
export class Duration extends Opaque {
  readonly typeName = "duration";

  constructor(readonly milliseconds: number) {
    super();
    if (!Number.isSafeInteger(milliseconds)) throw new RuleError("the duration is too long");
  }

  /** `3 19:26:24.000`, as Trino writes it. */
  text(): string {
    const seconds = Math.floor(this.milliseconds / 1000);
    const clock = [(seconds % DAY) / HOUR, (seconds % HOUR) / MINUTE, seconds % MINUTE].map(Math.floor).map(twoDigits);
    return `${Math.floor(seconds / DAY)} ${clock.join(":")}.${padded(this.milliseconds % 1000, 3)}`;
  }

  override compare(other: Value): number | undefined {
    return other instanceof Duration ? this.milliseconds - other.milliseconds : undefined;
  }
}

/** In milliseconds, as a factor and a power of ten, so that a half is exactly a half. */
const UNITS = new Map<string, readonly [number, number]>([
  ["ns", [1, -6]],
  ["us", [1, -3]],
  ["ms", [1, 0]],
  ["s", [1, 3]],
  ["m", [6, 4]],
  ["h", [36, 5]],
  ["d", [864, 5]],
]);

/** A number and a unit, such as `42.8ms` or `3 d`, rounded to milliseconds; or a duration's own text. */
export function parseDuration(text: string): Duration {
  const written = /^(\d+) ([01]\d|2[0-3]):([0-5]\d):([0-5]\d)\.(\d{3})$/.exec(text);
  if (written) {
    const [days = 0, hours = 0, minutes = 0, seconds = 0, milliseconds = 0] = written.slice(1).map(Number);
    return new Duration((days * DAY + hours * HOUR + minutes * MINUTE + seconds) * 1000 + milliseconds);
  }
  const [, amount, unitName = ""] = /^\s*(\d+(?:\.\d+)?)\s*([a-z]+)\s*$/.exec(text) ?? [];
  const unit = UNITS.get(unitName);
  if (!unit)
    throw new RuleError(
      `${excerpt(text)} is not a duration`,
      `write a number and one of ${[...UNITS.keys()].join(", ")}`,
    );
  const [factor, exponent] = unit;
  return new Duration(Math.round(Number(`${amount}e${exponent}`) * factor));
}

const SPOKEN_UNITS = Object.entries({ week: WEEK, day: DAY, hour: HOUR, minute: MINUTE, second: 1 });

/** `1 minute, 36 seconds`. As in Trino, the sign is dropped. */
export function spellSeconds(seconds: number): string {
  let rest = Math.round(Math.abs(seconds));
  if (!Number.isSafeInteger(rest)) throw new RuleError(`${formatFloat(seconds)} seconds cannot be spelt out`);
  const parts: string[] = [];
  for (const [name, length] of SPOKEN_UNITS) {
    const count = Math.floor(rest / length);
    if (count > 0) parts.push(counted(count, name));
    rest -= count * length;
  }
  return parts.join(", ") || "0 seconds";
}
