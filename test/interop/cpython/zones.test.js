import { execFileSync } from "node:child_process";
import t from "tap";
import { process as run } from "../../support/rules.js";

/** A winter and a summer time of every zone, as `[zone, text with the abbreviation, Unix time, offset]`. */
const SCRIPT = `
import json
from datetime import datetime
from zoneinfo import ZoneInfo, available_timezones
times = [datetime(year, month, 15, 12, tzinfo=ZoneInfo(zone)) for zone in sorted(available_timezones())
         if "/" in zone for year in (2013, 2024) for month in (1, 7)]
print(json.dumps([[time.tzinfo.key, time.strftime("%F %T %Z"), int(time.timestamp()), time.strftime("%z")]
                  for time in times if time.tzname().isalpha()]))`;

const samples = JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-c", SCRIPT])).map(
  ([zone, time, instant, offset]) => ({ zone, time, instant: String(instant), offset, name: time.split(" ")[2] }),
);
const names = [...new Set(samples.map(({ name }) => name))];
const isAmbiguous = (wanted) =>
  new Set(samples.filter(({ name }) => name === wanted).map(({ offset }) => offset)).size > 1;

async function misread(records, argument) {
  const warnings = [];
  const rules = `e_set("read", dt_parsetimestamp(v("time")${argument}))`;
  const results = await run(rules, records, { onWarning: ({ message }) => warnings.push(message) });
  return { wrong: results.map(({ record }) => record).filter(({ read, instant }) => read !== instant), warnings };
}

await t.test("with no zone in force, each abbreviation of the tz database is read rightly or warned of", async (t) => {
  t.ok(names.length > 45, `${names.length} abbreviations`);
  const warned = [];
  for (const wanted of names) {
    const { wrong, warnings } = await misread(
      samples.filter(({ name }) => name === wanted),
      "",
    );
    if (warnings.length > 0) warned.push(wanted);
    if (warnings.length === 0 || !isAmbiguous(wanted)) t.strictSame(wrong.slice(0, 3), [], wanted);
  }
  t.strictSame(warned.sort(), ["AST", "BST", "CDT", "CST", "IST", "PST"]);
});

await t.test("in its own zone, each is read rightly and without a warning", async (t) => {
  t.strictSame(await misread(samples, ', tz=v("zone")'), { wrong: [], warnings: [] }, `${samples.length} times`);
});
