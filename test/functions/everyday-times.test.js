import t from "tap";
import { evaluate, process } from "../support/rules.js";

/** What the expression gives for `time`, and the warnings on the way. */
async function read(code, time, timezone) {
  const warnings = [];
  const text = await evaluate(code, { time }, { timezone, onWarning: (warning) => warnings.push(warning) });
  return { text, warnings };
}

await t.test("dt_iso", async (t) => {
  const cases = [
    ["2024-03-09 17:05:42.5", "2024-03-09T09:05:42.5Z", "Asia/Shanghai"],
    ["2024-03-09 17:05:42.000", "2024-03-09T17:05:42Z"],
    ["2024-03-09T17:05:42.000000001-03:30", "2024-03-09T20:35:42.000000001Z"],
    ["2024-03-09 17:05:42,1234567", "2024-03-09T17:05:42.1234567Z"],
    ["2024-03-09T17:05:42.9999999999Z", "2024-03-09T17:05:42.999999999Z"],
    ["2024-03-09 17:05:42.123456789 +0800 CST", "2024-03-09T09:05:42.123456789Z"],
    ["20240309170542.123456789", "2024-03-09T17:05:42.123456789Z"],
    ["Sat Mar 09 17:05:42.00012 2024", "2024-03-09T17:05:42.00012Z"],
    ["20240309", "2024-03-08T16:00:00Z", "Asia/Shanghai"],
    ["0001-01-01T00:00:00Z", "0001-01-01T00:00:00Z"],
    ...[1709975142, "1709975142", 1709975142000].map((time) => [time, "2024-03-09T09:05:42Z", "Asia/Tokyo"]),
    [1709975142.123, "2024-03-09T09:05:42.123Z"],
    ["1709975142.123456789", "2024-03-09T09:05:42.123456789Z"],
    ["1709975142123.5", "2024-03-09T09:05:42.1235Z"],
    ["1709975142123456", "2024-03-09T09:05:42.123456Z"],
    ["1709975142123456789", "2024-03-09T09:05:42.123456789Z"],
    ["-0.25", "1969-12-31T23:59:59.75Z"],
    [1730615400, "2024-11-03T06:30:00Z", "America/New_York"],
  ];
  for (const [time, text, timezone] of cases)
    t.strictSame(await read('dt_iso(v("time"))', time, timezone), { text, warnings: [] }, `${time}`);

  const calls = [
    ['dt_iso("2024-07-01 12:00", tz="Asia/Kathmandu")', "2024-07-01T17:45:00+05:45"],
    ['dt_iso("2024-01-01 12:00", tz="Europe/London")', "2024-01-01T12:00:00Z"],
    ['dt_iso("1850-01-01 12:00", tz="Europe/Paris")', "1850-01-01T12:09:00+00:09"],
    ['dt_iso(dt_add(dt_parse("2024-03-09 17:05:42.25+01:00"), days=1))', "2024-03-10T16:05:42.25Z"],
    ["dt_iso(1e-7)", "1970-01-01T00:00:00.0000001Z"],
    ["dt_iso(1.7e18)", "2023-11-14T22:13:20Z"],
  ];
  for (const [code, text] of calls) t.equal(await evaluate(code), text, code);
  await t.rejects(evaluate('dt_iso("soon")'), /"soon" is not a time/);
  await t.rejects(evaluate('dt_iso(v("absent"))'), /expected a time, got None/);
  await t.rejects(evaluate(`dt_iso("${"9".repeat(40)}")`), /outside the years 1 to 9999/);
  await t.rejects(evaluate('dt_iso(ct_float("nan"))'), /nan is not a time/);
});

await t.test("dayfirst", async (t) => {
  const cases = [
    ["09.03.2024", "2024-03-09 00:00:00"],
    ["9/3/24 17:05", "2024-03-09 17:05:00"],
    ["090324 17:05", "2024-03-09 17:05:00"],
    ["03/13/2024", "2024-03-13 00:00:00"],
    ["Mar 9 2024", "2024-03-09 00:00:00"],
    ["2024年3月9日", "2024-03-09 00:00:00"],
    ["2024-W10-6", "2024-03-09 00:00:00"],
    ["2024-03-13 17:05:42", "2024-03-13 17:05:42"],
  ];
  for (const [time, text] of cases)
    t.strictSame(await read('dt_parse(v("time"), dayfirst=True)', time), { text, warnings: [] }, time);
  t.match(await read('dt_parse(v("time"), dayfirst=True)', "2024-03-09 17:05:42"), {
    text: "2024-09-03 17:05:42",
    warnings: [{ message: "read as year, day, month" }],
  });
  t.equal(await evaluate('dt_iso("09.03.2024", dayfirst=True)'), "2024-03-09T00:00:00Z");
  t.equal(await evaluate('dt_str("09.03.2024", "%F", dayfirst=True)'), "2024-03-09");
  t.equal(await evaluate('dt_parsetimestamp("09.03.2024", dayfirst=True)'), "1709942400");
});

await t.test("a date whose order is a guess is read as dateutil reads it, with a warning", async (t) => {
  const guessed = [
    ["081109 203615", "2009-08-11T20:36:15Z", "month, day, year"],
    ["17/06/09 20:10:40", "2009-06-17T20:10:40Z", "day, month, year"],
    ["01/02/2024 10:00", "2024-01-02T10:00:00Z", "month, day, year"],
  ];
  for (const [time, text, order] of guessed) {
    const warnings = [{ message: new RegExp(`read as ${order}; .*dt_strptime`), example: `"${time}"` }];
    t.match(await read('dt_iso(v("time"))', time), { text, warnings }, time);
  }
  const certain = [
    "13/02/2024",
    "02/13/24",
    "02/02/2024",
    "99/06/09",
    "13/02/00",
    "17-Jun-09",
    "2024.01.02",
    "20240102",
  ];
  for (const time of certain) t.strictSame((await read('dt_iso(v("time"))', time)).warnings, [], time);
  t.strictSame(
    await read('dt_iso(dt_strptime(v("time"), "%y/%m/%d %H:%M:%S"))', "17/06/09 20:10:40"),
    { text: "2017-06-09T20:10:40Z", warnings: [] },
    "the way out",
  );
});

await t.test("a spreadsheet's number for a day is a Unix time, with a warning", async (t) => {
  const warnings = [{ message: /spreadsheet's number for a day/, example: '"45360"' }];
  t.match(await read('dt_iso(v("time"))', "45360"), { text: "1970-01-01T12:36:00Z", warnings });
  t.match(await read('dt_parse(v("time"))', "45360"), { text: "1970-01-01 12:36:00", warnings });
  t.strictSame((await read('dt_iso(ct_int(v("time")))', "45360")).warnings, []);
});

await t.test("the times that e_parse gives for klog and for Cisco's syslog", async (t) => {
  const now = () => Date.parse("2026-04-01T00:00:00Z");
  const cases = [
    ["0314 09:30:00.123456", "2026-03-14T09:30:00.123456Z"],
    ["1201 09:30:00.123456", "2025-12-01T09:30:00.123456Z"],
    ["*Mar  1 18:46:11.123", "2026-03-01T18:46:11.123Z"],
    [".Mar  1 2025 18:46:11 CET", "2025-03-01T17:46:11Z"],
  ];
  for (const [time, text] of cases) t.equal(await evaluate('dt_iso(v("time"))', { time }, { now }), text, time);
});

await t.test("an abbreviation with one meaning, or one that a zone in force has, gives its offset", async (t) => {
  const cases = [
    ["2026-03-01 10:20:30 MSK", "+03:00"],
    ["2013-03-01 10:20:30 MSK", "+04:00"],
    ["2026-03-01 10:20:30 SAST", "+02:00"],
    ["2026-03-01 10:20:30 ChST", "+10:00"],
    ["2026-03-01 10:20:30 NST", "-03:30"],
    ["Sun Mar 01 10:20:30 BRT 2026", "-03:00"],
    ["2026-03-01 10:20:30 AST", "-04:00", "America/Halifax"],
    ["2026-03-01 10:20:30 AST", "+03:00", "Asia/Riyadh"],
    ["2026-03-01 10:20:30 CST", "+08:00", "Asia/Shanghai"],
    ["2026-03-01 10:20:30 CST", "+08:00", "UTC+8"],
    ["2026-07-01 10:20:30 CST", "-06:00", "America/Chicago"],
    ["2026-07-01 10:20:30 IST", "+01:00", "Europe/Dublin"],
    ["2026-07-01 10:20:30 BST", "+06:00", "Asia/Dhaka"],
    ["2026-03-01 10:20:30 PST", "+08:00", "Asia/Manila"],
    ["2026-03-01 10:20:30 PST", "-08:00", "America/Los_Angeles"],
    ["2026-03-01 10:20:30 +0530 IST", "+05:30"],
  ];
  for (const [time, offset, timezone] of cases)
    t.strictSame(await read('dt_str(v("time"), "%:z")', time, timezone), { text: offset, warnings: [] }, time);
  t.strictSame(
    await read('dt_parse(v("time"), tz="UTC")', "2026-03-01 10:20:30 CST", "Asia/Shanghai"),
    { text: "2026-03-01 02:20:30+00:00", warnings: [] },
    "the program's zone settles what tz does not",
  );
});

await t.test("any other gets a warning", async (t) => {
  const cases = [
    ["CST", "", { message: /^the zone CST can mean \+08:00 or -06:00 or -05:00, .* named no zone; set `timezone`/ }],
    ["IST", "", { message: /^the zone IST can mean/ }],
    ["PST", "-08:00", { message: /^the zone PST .* read as -08:00/ }],
    ["BST", "+01:00", { message: /^the zone BST .* read as \+01:00/ }],
    ["AST", "-04:00", { message: /^the zone AST .* read as -04:00/ }],
    ["XYZT", "", { message: /no known zone/, example: '"XYZT"' }],
  ];
  for (const [zone, offset, warning] of cases) {
    const { text, warnings } = await read('dt_parse(v("time"))', `2026-03-01 10:20:30 ${zone}`, "Asia/Tokyo");
    t.equal(text, `2026-03-01 10:20:30${offset}`);
    t.match(warnings, [warning], zone);
  }
});

await t.test("a warning is given once for each zone, in every dialect", async (t) => {
  const records = ["CST", "IST", "CST", "IST"].map((zone) => ({ time: `2026-03-01 10:20:30 ${zone}` }));
  const programs = {
    sls: 'e_set("a", dt_iso(v("time")), "b", dt_parsetimestamp(v("time")))',
    bls: 'e_set("a", dt_parsetimestamp_milli(v("time")))',
    cls: 'fields_set("a", dt_to_timestamp(v("time")))',
  };
  for (const [dialect, rules] of Object.entries(programs)) {
    const zones = [];
    await process(rules, records, { dialect, onWarning: ({ message }) => zones.push(message.split(" ")[2]) });
    t.strictSame(zones, ["CST", "IST"], dialect);
  }
});
