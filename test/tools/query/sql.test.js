import { join } from "node:path";
import t from "tap";
import { folderWith } from "../../support/folder.js";
import { ask } from "../../support/query.js";

const REQUESTS = [
  { host: "a", took: "10", note: "x|y" },
  { host: "b", took: 20.5, user: { name: "ann", age: 30 } },
  { host: "a", took: "30", Host: "other" },
  { host: "b", took: "-" },
];

t.test("the search ends at the first lone bar", async (t) => {
  t.strictSame(await ask(`note: "x|y" || took > 25 | select host || '|' || took`, REQUESTS), ['"a|10"', '"a|30"']);
  t.strictSame(await ask("| select count(*)", REQUESTS), ["4"]);
  t.strictSame(await ask("host: none | select count(*), sum(took)", REQUESTS), ["0 null"]);
});

t.test("the table is implied wherever a SELECT has no FROM", async (t) => {
  const nested =
    "select max(n), 'from' from (select count(*) as n where host is distinct from 'c' group by host) -- from";
  t.strictSame(await ask(nested, REQUESTS), ['2 "from"']);
  t.strictSame(await ask("* | select min(took) union all select max(took) order by 1;", REQUESTS), ["10", "30"]);
  t.strictSame(await ask("* | select took > 15 as took, count(*) group by took order by 1", REQUESTS), [
    "false 1",
    "true 2",
    "null 1",
  ]);
});

t.test("columns", async (t) => {
  t.strictSame(await ask("* | select host, sum(took) group by host order by host", REQUESTS), ['"a" 40', '"b" 20.5']);
  t.strictSame(await ask("* | select user.age + 1, user where user.name = 'ann'", REQUESTS), [
    '31 {"name": "ann", "age": 30}',
  ]);
  t.strictSame(await ask("* | select max(entry.note) from log as entry", REQUESTS), ['"x|y"']);
  t.strictSame(await ask("took = 30 | select host, Host", REQUESTS), ['"a" "other"']);
  t.strictSame(await ask("* | select *", [{ zip: "007" }, { ok: "true" }]), ['"007" null', "null true"]);
  const large = [`{"a":9007199254740993,"b":"18446744073709551617","c":1${"0".repeat(40)}}`, '{"a":2,"b":1,"c":1}'];
  t.strictSame(await ask("* | select sum(a), sum(b), sum(c), 7 / 2", large), [
    `9007199254740995 18446744073709551618 1${"0".repeat(39)}1 3`,
  ]);
});

t.test("errors point into the query", async (t) => {
  const refuses = (query, message) => t.rejects(ask(query, REQUESTS), { message });
  await refuses("* | select 'é' where hots = 1", /^query:1:22: .*no field hots[^]*\^\^\^\^\n.*did you mean host/);
  await refuses("* | select host\ngroup host", /^query:2:7: .*syntax error at or near "host"/);
  await refuses("* | select 1, date_trunc('eon', took)", /^query:1:15: .*"eon" is not a unit/);
  await refuses("* | select avg(host)", /^query:1:12: [^]*try_cast/);
  await refuses("* | select (host", /^query:1:17: .*at end of input/);
  await refuses("(host: a | select 1", /^query:1:1: /);
});

t.test("an error after the first rows is not lost", async (t) => {
  const query = "* | select case when range < 400000 then range else error('late') end from range(400001)";
  await t.rejects(ask(query), /late/);
});

t.test("SQL reads no file and changes nothing", async (t) => {
  const file = join(folderWith(t, { "own.csv": "a\n1\n" }), "own.csv");
  await t.rejects(ask(`* | select * from read_csv('${file}')`), /disabled by configuration/);
  await t.rejects(ask("* | drop view log"), /must be a SELECT/);
  await t.rejects(ask("* | select 1; select 2"), /one SQL statement/);
});
