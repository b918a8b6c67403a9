import { PatternSet } from "#dist/functions/user-agent/pattern-set.js";
import { uapRules } from "#dist/functions/user-agent/rules.js";
import { formatRatio, printTable } from "../support/report.js";
import { interleave, median } from "../support/statistics.js";

const AGENTS = 2000;
const WEBKIT = "AppleWebKit/537.36 (KHTML, like Gecko)";
const FORMS = [
  (build) => `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/120.0.${build}.71 Safari/537.36`,
  (build) =>
    `Mozilla/5.0 (Linux; Android 14; Pixel 8 Build/UD1A.${build}) ${WEBKIT} Chrome/120.0.1.7 Mobile Safari/537.36`,
  (build) =>
    `Mozilla/5.0 (iPhone; CPU iPhone OS 17_2 like Mac OS X) ${WEBKIT} Version/17.2 Mobile/15E${build} Safari/604.1`,
  (build) => `Mozilla/5.0 (X11; Linux x86_64; rv:121.0) Gecko/20100101 Firefox/121.${build}`,
  (build) => `okhttp/4.12.${build}`,
];

/** What it costs to find the three rules for a user agent that is not in the cache. */
export async function agents({ runs }) {
  const headers = Array.from({ length: AGENTS }, (_, index) => FORMS[index % FORMS.length](index));
  const lists = Object.values(uapRules()).map((rules) => rules.map((rule) => new RegExp(rule.regex, rule.regex_flag)));
  const sets = lists.map((patterns) => new PatternSet(patterns));
  const ways = {
    "every expression in turn": (header) => lists.map((patterns) => patterns.findIndex((one) => one.test(header))),
    "those whose literals occur": (header) => sets.map((set) => set.firstMatch(header)?.index ?? -1),
  };
  const [expected, found] = Object.values(ways).map((way) => headers.map(way).join());
  if (found !== expected) throw new Error("skipping expressions changed a result");

  const samples = await interleave(Object.keys(ways), runs, (way) => {
    const before = process.cpuUsage();
    headers.forEach(ways[way]);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / AGENTS;
  });
  const times = Array.from(samples, ([way, microseconds]) => [way, median(microseconds)]);
  const rows = times.map(([way, time]) => [way, time.toFixed(1), formatRatio(time / times[0][1])]);
  printTable("CPU time for a new user agent", ["expressions tried", "µs", "ratio"], rows);
  return Object.fromEntries(times);
}
