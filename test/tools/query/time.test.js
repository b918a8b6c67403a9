import t from "tap";
import { ask } from "../../support/query.js";

/** 2024-03-09 16:05:42 UTC, a Saturday. */
const NOON = 1710000342;
const MIDNIGHT = 1709942400;

async function gives(t, cases, zone) {
  const record = { __time__: NOON, at: "2024-03-09T17:05:42+01:00" };
  const [row] = await ask(`* | select ${Object.keys(cases).join(", '\n', ")}`, [record], zone);
  const values = row.split(' "\\n" ').map((json) => JSON.parse(json));
  t.strictSame(Object.fromEntries(Object.keys(cases).map((sql, index) => [sql, values[index]])), cases);
}

t.test("the time functions", (t) =>
  gives(t, {
    "from_unixtime(__time__)": "2024-03-09 16:05:42.000",
    "from_unixtime(__time__ + 0.25, 'Asia/Tokyo')": "2024-03-10 01:05:42.250+09:00",
    "to_unixtime('2024-03-09 17:05:42.5 Europe/Oslo')": NOON + 0.5,
    __TIMESTAMP__: NOON * 1000,
    "from_iso8601_date('2024-W10-6')": "2024-03-09",
    'from_iso8601_timestamp("at")': "2024-03-09 17:05:42.000+01:00",
    "date_format(from_unixtime(__time__, 'Asia/Tokyo'), '%W %D %M, %l:%i %p')": "Sunday 10th March, 1:05 AM",
    "date_parse('9 Mar 24, 17:05', '%e %b %y, %H:%i')": "2024-03-09 17:05:00.000",
    "date_trunc('week', __time__)": "2024-03-04 00:00:00.000",
    "date_trunc('quarter', date '2024-05-05')": "2024-04-01",
    "date_trunc('day', from_unixtime(__time__, 'Asia/Tokyo'))": "2024-03-10 00:00:00.000+09:00",
    "date_add('month', -1, '2024-03-31 17:05:00')": "2024-02-29 17:05:00.000",
    "date_add('day', 1, null)": null,
    "date_diff('day', timestamp '2024-02-27 18:00:00', '2024-03-01 06:00:00')": 2,
    "last_day_of_month(date '2024-02-09')": "2024-02-29",
    "parse_duration('26.5h')": "1 02:30:00.000",
    "to_milliseconds(interval 2 minute)": 120000,
    "human_readable_seconds(3605)": "1 hour, 5 seconds",
    "truncate(2.75)": 2,
    "from_unixtime(__time__, 'Asia/Tokyo') = from_iso8601_timestamp('2024-03-09T16:05:42Z')": true,
    "hour(from_unixtime(__time__, 'Asia/Tokyo').local)": 1,
    "try(date_parse('never', '%Y'))": null,
  }),
);

t.test("the default zone", async (t) => {
  const cases = {
    "current_timezone()": "Asia/Tokyo",
    "from_unixtime(__time__)": "2024-03-10 01:05:42.000",
    "date_trunc('day', \"at\")": "2024-03-10 00:00:00.000",
    "to_unixtime(timestamp '2024-03-10 01:05:42')": NOON,
    "to_unixtime(localtimestamp) = to_unixtime(now())": true,
    "current_date = cast(localtimestamp as date)": true,
    "date_format(current_timestamp, '%T') = left(cast(localtime as varchar), 8)": true,
    "right(cast(current_time as varchar), 3)": "+09",
  };
  await gives(t, cases, "Asia/Tokyo");
  await gives(t, { "hour(to_timestamp(__time__)) * 100 + minute(to_timestamp(__time__))": 1105 }, "-05:00");
  for (const offset of ["+04:30", "+05:30", "+06:30", "+09:30", "-09:30"]) {
    const shown = "right(cast(to_timestamp(seconds) as varchar), 6)";
    const months = "(select range * 2600000 as seconds from range(900))";
    t.same(await ask(`* | select distinct ${shown} from ${months}`, [], offset), [`"${offset}"`]);
  }
  await t.rejects(ask("* | select 1", [], "+05:45"), /give an IANA name/);
});

const SPARSE = [
  { __time__: MIDNIGHT - 60, host: "a", bytes: 10, time: "x" },
  { __time__: MIDNIGHT - 1, host: "b", bytes: 10, time: "y" },
  { __time__: MIDNIGHT + 1200, host: "a", bytes: 45, time: "z" },
];

t.test("time_series pads in five ways", async (t) => {
  for (const [padding, value] of Object.entries({ 0: 0, null: null, last: 20, next: 45, avg: 32.5 })) {
    const query = `* | select time_series(__time__, '10m', '%H:%i', '${padding}') as time, sum(bytes) group by time order by time`;
    t.strictSame(
      await ask(query, SPARSE),
      ['"23:50" 20', `"00:00" ${value}`, `"00:10" ${value}`, '"00:20" 45'],
      padding,
    );
  }
});

t.test("time_series among other SQL", async (t) => {
  const stamp = "time_series(__TIMESTAMP__, '20m', '%H:%i', '0')";
  t.strictSame(
    await ask(`* | select ${stamp} t, host, count(*), max(time) from log group by t, host limit 4`, SPARSE),
    ['"23:40" "a" 1 "x"', '"23:40" "b" 1 "y"', '"00:00" "a" 0 null', '"00:00" "b" 0 null'],
  );
  t.strictSame(await ask(`* | select avg(n) from (select ${stamp}, count(*) n group by ${stamp})`, SPARSE), ["1"]);
  t.strictSame(await ask(`host: none | select ${stamp}, count(*) group by 1`, SPARSE), []);
  const daily = "* | select time_series(__time__, '1d', '%d', '0') as day, count(*) group by day";
  t.strictSame(await ask(daily, SPARSE, "Asia/Tokyo"), ['"09" 3']);

  await t.rejects(ask(`* | select upper(${stamp}) group by 1`, SPARSE), /query:1:18: .*a whole column/);
  await t.rejects(ask(`* | select ${stamp}`, SPARSE), /a key of GROUP BY/);
  await t.rejects(ask(daily.replace("'0'", "'mean'"), SPARSE), /the paddings are/);
  await t.rejects(ask(daily.replace("1d", "1s"), [...SPARSE, { __time__: 0 }]), /more than 10000000 windows/);
});
