import t from "tap";
import { notes } from "../../support/notes.js";

const CASE = `the field "level" has the rule's text in another letter case; to ignore case, `;

const CAUSES = [
  ['e_drop(e_search("m == timeout or a == b"))', [{ m: "read timeout", a: 1 }], /"m" held no more than "timeout"/],
  ['e_drop(op_in(["/up", "/health"], v("p")))', [{ p: "/healthz" }], /"p" held no more than "\/health"/],
  ['e_drop(v("n") == "1")', [{ n: "1.0" }], /spelt its number as the rule does/],
  ['e_drop(regex_match(v("m"), "/a?b=1"))', [{ m: "GET /a?b=1" }], /in a pattern \? needs a backslash/],
  ['e_drop(e_search("status: 5"))', [{ status: 205 }], /digits inside a longer number/],
  ['e_kv("m")', [{ m: "a=1 path=/b" }], /^skipped the key "path": a value without quotes ends/],
  ['e_kv("m")', [{ m: "at=10:30" }], /^cut the value of "at" short/],
  ['e_set("n", ct_int(v("n")))', [{ n: "5" }], /"n" is written as text, unless types is keep/],
  ['e_set("user.id", "7")', [{}], /becomes one key with a dot in it/],
  ['e_regex("m", r"^(?P<a>.*)$")', [{ m: "a\nb" }], /a dot matches a line end only after/],
  ['e_rename("level", "lvl")', [{ lvl: 1 }], /the old name comes first/],
  ['e_drop(e_search("level == debug"))', [{ level: "DEBUG" }, { level: "INFO" }], `${CASE}use ~=`],
  ['e_drop(op_in(["Debug"], v("level")))', [{ level: "debug" }], `${CASE}compare str_lower(v("level"))`],
  ['e_drop(regex_match(v("level"), r"\\bdebug"))', [{ level: "a DEBUG line" }], `${CASE}start the pattern with (?i)`],
  ['e_drop(e_search("path == /static/%"))', [{ path: "/static/a" }, { path: "/" }], "the wildcard is *"],
  ['e_keep(e_search("not m: %out%"))', [{ m: "timed out" }], "the wildcard is *"],
  ['e_drop(e_search("%out%"))', [{ m: "timed out" }], "the wildcard is *"],
  ['e_drop(e_search("src_ip == dst_ip"))', [{ src_ip: "a", dst_ip: "b" }], 'v("src_ip") == v("dst_ip") compares'],
  ['e_drop(e_search("from == to"))', [{ from: "a", to: "a" }], '"to" is text here'],
  [
    'e_drop(e_search("pod.env: prod"))',
    [{ pod: { env: "Prod" } }],
    /"pod.env" has the rule's text in another letter case/,
  ],
  ['e_keep(v("level") != "debug")', [{ level: "debug\r" }], /would be false if .* had no white space around/],
  ['e_drop(v("user") == "ana")', [{ user: '"ana"' }], /had no quotes around/],
  ['e_if(v("ok"), DROP)', [{ ok: "no" }], 'the text "no" counts as true, since it is not empty'],
  ['e_if(not v("n"), DROP)', [{ n: 0 }], 'the text "0" counts as true, since it is not empty'],
  ['e_drop(e_search("a: x and took > 5"))', [{ a: "x", took: "7ms" }, { a: "y" }], 'the field "took" is not a number'],
  ['e_drop(e_match("path", "/health"))', [{ path: "/healthz" }, { path: "/" }], /only a part of the field "path"/],
  ['e_kv("m")', [{ m: "host=a b=1", host: "h" }], /^not written: host, because the mode fill-auto keeps/],
  ['e_json("m")', [{ m: "a" }, { m: "b" }, {}], 'the field "m" is not JSON'],
  ['e_json("m")', [{ m: '{"@time": 1, "a": 2}' }], /^skipped the key "@time"/],
  ['e_csv("m", "a,b")', [{ m: "1;2" }], /there are 2 names, and the field "m" is cut into 1/],
  ['e_dict_map({"a": 1}, "m", "n")', [{ m: "b" }], 'the look-up finds nothing for the field "m"'],
  ['e_set("a", v("name"))', [{ user: { name: "ana" } }], 'the field "name" is missing, but the record has "user.name"'],
  ['e_set("a", v("user"))', [{ m: "a=1 user=ana" }], /the text of "m" has that key, and must be parsed first/],
  ['e_drop_paths("*.key")', [{ key: 1 }], 'no match: "*.key" is not the whole path of any value'],
  ['e_move("a.0.c", "d")', [{ a: [{ b: 1 }] }], 'the field "a.0.c" is missing'],
  ['e_rename("tmp.+", "d")', [{ a_tmp1: 1 }], 'no match: "tmp.+" is not the whole name of any field'],
  ['e_split("m")\ne_set("a", v("b"))', [{ m: [1, 2] }], 'the field "b" is missing'],
  ['e_drop(e_search("host:web-1"))', [{ host: "web-12" }, { host: "db" }], /digits inside a longer number/],
  ['e_drop(e_search("env:prod"))', [{ env: "prod" }, { env: "preprod" }], /also finds "prod" in a longer value/],
  ['e_drop(e_search("a==1 or b==1 and c==1"))', [{ a: 1 }, { b: 1, c: 2 }], /"and" binds before "or"/],
  ['e_drop(regex_match(v("s"), "5.."))', [{ s: 500 }, { s: 15001 }, { s: 200 }], /full=True matches the whole/],
  ['e_drop(regex_match(v("m"), "out", full=True))', [{ m: "timed out" }], /needs full=False/],
  ['e_set("pod.zone", "a")', [{ pod: { name: "web" } }], /e_set_path writes inside "pod"/],
  ['e_sample(0.1, key=v("t"))', [{ t: "a1" }, { t: "b2" }], /keeps 1 record in 1000; for that fraction, write 10$/],
  ['e_json("m")', [{ m: { a: { id: 1 }, b: { id: 2 } } }], /several values get the name "id"/],
  ['e_set("n", op_len(v("tags")))', [{ tags: ["a"] }], /op_len counts characters; json_parse/],
  ['e_set("n", op_index(v("tags"), 0))', [{ tags: ["a"] }], /op_index gives a character/],
  ['e_drop(op_in(v("tags"), "prod"))', [{ tags: ["preprod"] }, { tags: [] }], /a part of an item is found too/],
  ['e_drop_fields("a.*")', [{ a: { b: 1 }, abc: 1 }], /also takes "abc"/],
  ['e_set("a", str_format("{}", v("b")))', [{ b: 1 }, {}], /writes the word None/],
  ['e_set("a", str_join(",", v("tags")))', [{ tags: ["a", "b"] }], /joins nothing$/],
  ['e_set("a", str_replace(v("m"), "Foo", ""))', [{ m: "foo" }], /only in another letter case/],
  ['e_json("m")\ne_drop_fields("m")', [{ m: "plain" }, { m: { a: 1 } }], /leaves a record with no field/],
  ['e_drop(v("u") == "")', [{ u: null }, { u: "a" }], /"u" were empty, and not null or missing/],
  ['e_split("m", sep=";")', [{ m: "a b" }], /the separator does not cut the field "m"/],
  ['e_set("a", str_split(v("m"), ";"))', [{ m: "a b" }], /does not find its separator/],
  ['e_csv("m", "a b c", sep=" ")', [{ m: "1 2 3" }], /"a b c" is one name/],
];

t.test("the cure for letter case is in the dialect's words", async (t) => {
  const lines = await notes('log_drop(v("level") == "debug")', [{ level: "DEBUG" }], { dialect: "cls" });
  t.match(lines.join(), 'str_lowercase(v("level"))');
});

t.test("what every record shows is named as the cause", async (t) => {
  for (const [rules, records, cause] of CAUSES) {
    t.match(
      (await notes(rules, records))
        .slice(1)
        .map((line) => line.trim())
        .join("\n"),
      cause,
      rules,
    );
  }
});

const WORKING = [
  ['e_drop(e_search("ms > 100 and status: 500"))', [{ ms: 1005, status: 500 }]],
  ['e_set("user.id", "7")', [{ user: { id: 1 } }]],
  ['e_set("x", v("a"))', [{ a: 1 }, { b: 1 }]],
  ['e_set("x", v("a"), "y", v("b"))', [{ a: 1 }, { b: 1 }]],
  ['e_drop(e_search("agent: bot"))', [{ agent: "Googlebot/2.1" }, { agent: "curl" }]],
  ['e_drop(e_search("m: error"))', [{ m: "error" }, { m: "two errors" }, { m: "ok" }]],
  ['e_drop(e_search("ip: 10.0."))', [{ ip: "10.0.0.1" }, { ip: "10.1.0.1" }]],
  ['e_drop(e_search("a == 1 or (b == 1 and c == 1)"))', [{ a: 1, b: 0, c: 0 }]],
  ['e_drop(e_search("a == 1 or b == 1 and c == 1"))', [{ a: 1, b: 0, c: 1 }]],
  ['e_drop(e_search("a == 1 and b == 1 or c == 1 and d == 1"))', [{ a: 1, b: 1, c: 0, d: 0 }]],
  ['e_drop(regex_match(v("p"), "^/up"))', [{ p: "/up" }, { p: "/upload" }, { p: "/" }]],
  ['e_drop(op_in(v("tags"), "prod"))', [{ tags: ["prod"] }, { tags: [] }]],
  ['e_drop_fields("tmp.*")', [{ tmp: 1, tmp_a: 1, b: 1 }]],
  ['e_json("m")', [{ m: { a: { id: 1 }, b: { id: 1 } } }]],
  ['e_split("m")', [{ m: "a" }, { m: "a,b" }]],
  ['e_split("m")', [{ m: ["a"] }]],
  ['e_drop(v("u") == "")', [{ u: "" }, { u: "a" }, {}]],
  ['e_output("a")', [{}, {}]],
  ['e_drop(e_search("cpu == 10%"))', [{ cpu: "100%" }]],
  ['e_drop(e_search("level == error"))', [{ level: "warn", error: "slow" }]],
  ['e_set("a", 1, "b", 2, mode="fill")', [{ a: 0 }]],
  ['e_drop(v("level") == "debug")', [{ level: "info" }]],
  ['e_drop(v("level") == "debug")', [{ level: "debug" }, { level: "DEBUG" }, {}]],
  ['e_json("m")', [{ m: "a" }, { m: '{"a": 1}' }, {}]],
  ['e_set("a", str_join("", v("b", default=""), v("b", default="-")))', [{}, { b: 1 }]],
  ['e_drop_paths("a.*.b")\ne_move("a.0", "c")', [{ a: [{ b: 1, d: 2 }] }]],
  ['e_rename("a", "b", "b", "c")', [{ a: 1 }]],
  ['e_if(e_has("a"), KEEP)\ne_coutput("x")\ne_output("y")', [{ a: 1 }]],
  // The record's error says it.
  ['e_set("a", ct_int(v("b")))', [{}]],
];

t.test("rules that work for some record get no note", async (t) => {
  for (const [rules, records] of WORKING) t.strictSame(await notes(rules, records), [], rules);
});

t.test("the first line of a note counts the records that it is true of", async (t) => {
  const OUTCOMES = [
    ['e_json("m")', [{ m: '{"@t": 1, "a": 2}' }, {}], ", for 1 of the 2 records that reached it:"],
    ['e_drop(e_search("h:web-1"))', [{ h: "web-1" }, { h: "web-12" }, { h: "db" }], ", for 1 of the 3 records"],
    [
      'e_drop(e_search("a: x and t > 5 or b: y"))',
      [
        { a: "x", t: "7s", b: "y" },
        { a: "z", b: "n" },
      ],
      ", for 1 of the 2",
    ],
    [
      'e_set("b", 1)\ne_keep(e_search("a > 5"))',
      [{ a: 1 }, { a: 2 }],
      'e_keep(e_search("a > 5")) dropped all 2 records',
    ],
  ];
  for (const [rules, records, outcome] of OUTCOMES) t.match((await notes(rules, records))[0], outcome, rules);
});

t.test("what a rule did to a record counts, though a later one fails it", async (t) => {
  t.strictSame(await notes('e_kv("m")\ne_set("n", ct_int(v("a", default=0)))', [{ m: "a=x" }, { m: "-" }]), []);
});

t.test("a note holds no parameter", async (t) => {
  const told = await notes('e_json("${field}")', [{}], { params: { field: "hunter2" } });
  t.match(told[1], "is missing");
  t.notMatch(told.join(), "hunter2");
});
