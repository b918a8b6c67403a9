import { readFileSync } from "node:fs";
import t from "tap";
import { DateTime } from "#dist/values/time/datetime.js";
import { compileStrftime } from "#dist/values/time/strftime.js";
import { fixedZone, UTC } from "#dist/values/time/zone.js";
import { isoText, randomDate, spellTime, ZONES } from "../../support/times.js";
import { compareWithCPython, literal } from "./differential.js";

const prelude = readFileSync(new URL("time_functions.py", import.meta.url), "utf8");
const ALL_YEARS = { earliest: 2, latest: 9998 };

const zone = (random) => literal(random.pick(ZONES));
const maybeZone = (random) => (random.chance(0.3) ? "None" : zone(random));
const naive = (random, range) => `dt_parse(${literal(isoText(random, range))})`;
const local = (random, tz) => `dt_parse(${literal(isoText(random))}, ${tz})`;

function unixTime(random) {
  const seconds = randomDate(random).getTime() / 1000 + random.pick([0, 0, -3600, 5 * 3600]);
  return literal(random.pick([BigInt(seconds), seconds + random.fraction(), seconds + 0.9999996]));
}

/** The second kind can be on either pass of a fold. */
function time(random, tz = maybeZone(random)) {
  return random.chance(0.5) ? local(random, tz) : `dt_fromtimestamp(${unixTime(random)}, ${tz})`;
}

function strftimeFormat(random) {
  const flagged = () => `%${random.pick(["-", "_", "0", "^", "5", "_4", "06"])}${random.pick("YymdejUHkIlMSaBbpu")}`;
  const plain = () => `%${random.pick("YyCGgmBbhdejUWVAawuHkIlpPMSfzcxDFXTRrnt%")}`;
  const piece = () => random.pick([plain, plain, flagged])() + random.pick(["", " ", "-", "日", "😀"]);
  return literal(random.some(5, piece).join(""));
}

const LAYOUTS = [
  ...["%d/%b/%Y:%H:%M:%S %z", "%Y-%m-%dT%H:%M:%S.%f%z", "%b %d %H:%M:%S", "%A, %B %d %y %I:%M %p", "%c", "%x %X"],
  ...["%Y%m%d%H%M%S", "%y%m%d", "%m%d%H", "%H%M", "%j%H", "%Y %j", "%G-W%V-%u", "%Y %U %w", "%Y %W %a", "%Y %W"],
  ...["%Y年%m月%d日 %H时", "%S%f", "%I", "%p %I%%", "%z%H", "%d %m", "%y %U %A"],
];

/** Text that fits a format, or nearly. */
function strptime(random) {
  const format = random.pick(LAYOUTS);
  const wall = randomDate(random, random.chance(0.2) ? ALL_YEARS : undefined).getTime() / 1000;
  const offset = random.pick([0, 8 * 3600, -12_600, 20_700, 3661]);
  const written = random.chance(0.3) ? format.replace(/%(?=[mdHIMSjU])/g, "%-").replace("%z", "%:z") : format;
  let text = compileStrftime(written)(new DateTime(wall, random.below(1e6), fixedZone(offset)), UTC);
  if (random.chance(0.4)) {
    const position = random.below(text.length + 1);
    text = text.slice(0, position) + random.pick(["", "", ..."00123569 :Z\t"]) + text.slice(position + random.below(2));
  }
  return `dt_strptime(${literal(random.chance(0.1) ? text.toLowerCase() : text)}, ${literal(format)})`;
}

function change(random) {
  const within = (lowest, highest) => () => random.between(lowest, highest);
  const amount = (most) => () => random.between(-most, most) / random.pick([1, 1, 8]);
  const makers = {
    ...{ year: within(1990, 2030), month: within(1, 12), day: within(-1, 33), hour: within(0, 24) },
    ...{ minute: within(0, 60), second: within(0, 60), microsecond: within(0, 999_999) },
    ...{ years: within(-2, 9), months: within(-20, 30), weeks: amount(9), days: amount(400), hours: amount(50) },
    ...{ minutes: amount(2000), seconds: amount(100_000), microseconds: within(-1e10, 1e10) },
    weekday: () =>
      random.pick([random.below(7), `dt_${random.pick(["MO", "FR", "SU"])}(${random.pick([-3, -1, 1, 2])})`]),
  };
  const chosen = Object.entries(makers).filter(() => random.chance(0.15));
  return chosen.map(([name, make]) => `, ${name}=${make()}`).join("");
}

function twoTimes(random) {
  const [one, other] = random.pick([["None", "None"], [zone(random), zone(random)], Array(2).fill(zone(random))]);
  return [time(random, one), time(random, other)];
}

const PROPERTIES = [
  ...["year", "month", "day", "hour", "minute", "second", "microsecond", "weekday", "weekdayname", "monthname"],
  ...["weekdayshortname", "monthshortname", "dayofyear", "dayofweek", "weekofyear", "weekofyear_m"],
];
const PERIODS = [
  "second",
  "minute",
  "7_minute",
  "90_minute",
  "hour",
  "day",
  "week",
  "month",
  "quarter",
  "half_year",
  "year",
];
const UNITS = ["microsecond", "millisecond", "second", "minute", "hour", "day"];

const anywhere = {
  "dt_parse of free text": (random) => `dt_parse(${literal(spellTime(random))})`,
  "dt_parse with dayfirst": (random) => `dt_parse(${literal(spellTime(random))}, dayfirst=True)`,
  dt_strptime: strptime,
  dt_strftime: (random) =>
    `dt_strftime(${random.pick([time(random), naive(random, ALL_YEARS)])}, ${strftimeFormat(random)})`,
  dt_utcfromtimestamp: (random) =>
    `dt_utcfromtimestamp(${literal((random.fraction() - 0.3) * 10 ** random.between(-6, 12))})`,
  dt_prop: (random) => `dt_prop(${naive(random, ALL_YEARS)}, "${random.pick(PROPERTIES)}")`,
  dt_truncate: (random) => `dt_truncate(${time(random)}, "${random.pick(PERIODS)}")`,
  dt_add: (random) => `dt_add(${random.pick([time(random), naive(random, ALL_YEARS)])}${change(random)})`,
  "dt_add of a difference"(random) {
    const [dt1, dt2] = random.chance(0.3) ? [naive(random, ALL_YEARS), naive(random)] : twoTimes(random);
    return `dt_add(${time(random)}, dt1=${dt1}, dt2=${dt2})`;
  },
  dt_diff(random) {
    const times = random.chance(0.3) ? [naive(random, ALL_YEARS), naive(random)] : twoTimes(random);
    return `dt_diff(${times.join(", ")}, "${random.pick(UNITS)}", "${random.pick(["floor", "int", "round", "ceil"])}")`;
  },
  comparison: (random) => twoTimes(random).join(random.pick([" < ", " >= "])),
};

const byDefaultZone = {
  dt_parse: (random) =>
    `dt_parse(${random.pick([unixTime(random), literal(spellTime(random))])}, ${maybeZone(random)})`,
  dt_str: (random) => `dt_str(${unixTime(random)}, ${strftimeFormat(random)}, ${maybeZone(random)})`,
  // CPython has no nanoseconds.
  dt_iso: (random) =>
    `dt_iso(${random.pick([time(random), literal(spellTime(random).replace(/(?<=[.,]\d{6})\d+/, ""))])}, ${zone(random)})`,
  dt_parsetimestamp: (random) => `dt_parsetimestamp(${literal(isoText(random))}, ${maybeZone(random)})`,
  dt_fromtimestamp: (random) => `dt_fromtimestamp(${unixTime(random)}, ${maybeZone(random)})`,
  dt_totimestamp: (random) => `dt_totimestamp(${time(random)})`,
  dt_strftimestamp(random) {
    const tz = maybeZone(random);
    // Intl has no name for Newfoundland's double daylight time of 1988.
    return `dt_strftimestamp(${unixTime(random)}, "%F %T %z${tz.includes("St_Johns") ? "" : " %Z"}", ${tz})`;
  },
  dt_astimezone: (random) => `dt_astimezone(${time(random)}, ${zone(random)}, ${literal(random.chance(0.3))})`,
  to_unixtime: (random) => `to_unixtime(${time(random)})`,
};

t.setTimeout(0);

await t.test("in any zone", (t) => compareWithCPython(t, { prelude, draws: anywhere }));

for (const timezone of ["UTC", "Asia/Shanghai", "America/New_York", "Australia/Lord_Howe"]) {
  await t.test(`in ${timezone}`, (t) => compareWithCPython(t, { prelude, draws: byDefaultZone, timezone }));
}
