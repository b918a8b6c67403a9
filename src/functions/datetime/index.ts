import type { Family } from "../../language/declaration.js";
import { dtAdd, dtAstimezone, dtDiff, dtTruncate, weekdays } from "./change.js";
import {
  dtFromtimestamp,
  dtIso,
  dtParse,
  dtParsetimestamp,
  dtStr,
  dtStrftime,
  dtStrftimestamp,
  dtStrptime,
  dtTotimestamp,
  dtUtcfromtimestamp,
} from "./conversion.js";
import { dtCurrentstamp, dtNow, dtToday, dtUtcnow } from "./current.js";
import { dtProp } from "./properties.js";

export const family: Family = {
  name: "Dates and times",
  functions: [
    ...[dtParse, dtStr, dtIso, dtParsetimestamp, dtProp],
    ...[dtNow, dtToday, dtUtcnow, dtCurrentstamp],
    ...[dtFromtimestamp, dtUtcfromtimestamp, dtTotimestamp, dtStrptime, dtStrftime, dtStrftimestamp],
    ...[dtTruncate, dtAdd, ...weekdays, dtAstimezone, dtDiff],
  ],
};
