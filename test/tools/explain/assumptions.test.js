// Rules that are written on what another language would do, and that only their data shows to be wrong.
import t from "tap";
import { notes } from "../../support/notes.js";

const WRONG = [
  [
    String.raw`e_set("o", regex_select(v("a"), r"(\w+)@([\w.]+)", gi=1))`,
    [{ a: "ana@x.com" }],
    "gi=1 is the second group",
  ],
  [
    String.raw`e_set("o", regex_select(v("a"), r"id=(\d+)", 1))`,
    [{ a: "id=7" }, { a: "x id=8" }],
    "mi, counts matches",
  ],
  [String.raw`e_set("o", regex_select(v("a"), r"error (\d+)"))`, [{ a: "ERROR 5" }], "another letter case"],
  [String.raw`e_set("o", regex_findall(v("a"), r"id=\d+"))`, [{ a: "ID=5" }], "regex_findall does not find"],
  [String.raw`e_set("o", regex_findall(v("a"), r"(\d+\.){3}\d+"))`, [{ a: "at 10.0.0.1" }], "last repeat"],
  [
    String.raw`e_set("o", regex_replace(v("a"), r"^\d+$", "N"))`,
    [{ a: "order 12" }, { a: "order 13" }],
    "not at the ends",
  ],
  ['e_set("o", regex_replace(v("a"), ".", "_"))', [{ a: "a.b.c" }], "no plain character"],
  ['e_set("o", regex_replace(v("a"), "$5", "x"))', [{ a: "cost $5" }], "has this very text"],
  ['e_set("o", regex_replace(v("a"), r"<.*>", ""))', [{ a: "<b>hi</b> there" }], "last closing mark"],
  ['e_set("o", regex_replace(v("a"), r"^at ", ""))', [{ a: "boom\nat x\nat y" }], "each line only after"],
  ['e_set("o", regex_split(v("a"), "(,|;)"))', [{ a: "a,b;c" }], "listed between the pieces"],
  ['e_set("o", op_slice(v("a"), 1, 3))', [{ a: "ABCDEF" }, { a: "GHIJKL" }], "leaves out the first character"],
  ['e_set("o", op_slice(v("a"), 5, 2))', [{ a: "2026-03-14" }], "not its length"],
  ['e_set("o", op_slice(v("a"), 0, 2))', [{ a: ["x", "y", "z"] }], "op_slice cuts characters"],
  [
    'e_set("o", lst_get(str_split(v("a"), "/"), 0))',
    [{ a: "/api/v2" }, { a: "/cart" }],
    "lst_get gives empty text; a separator",
  ],
  ['e_set("o", str_replace(v("a"), "%20|+", " "))', [{ a: "a%20b+c" }], "not read as a pattern"],
  [String.raw`e_set("o", str_replace(v("a"), r"\n", " "))`, [{ a: "a\nb" }], "leave out the r"],
  ['e_set("o", str_count(v("a"), "error"))', [{ a: "ERROR x" }, { a: "Error y" }], "str_count finds its text only"],
  ['e_set("o", str_join(v("a"), v("b"), v("c")))', [{ a: "ana", b: "bo", c: "cy" }], "only stands between"],
  ['e_set("o", str_join("id-", v("a")))', [{ a: "7" }], "only stands between"],
  ['e_set("o", ct_bool(v("a")))', [{ a: "no" }, { a: "yes" }], '"no" counts as true'],
  [
    'e_if(v("used") > v("quota"), DROP)',
    [
      { used: 9, quota: 100 },
      { used: 1200, quota: 500 },
    ],
    "numbers are ordered as text",
  ],
  ['e_set("o", op_max(v("a"), v("b")))', [{ a: 9, b: 100 }], "numbers are ordered as text"],
  ['e_if(v("a") >= "1.9.0", DROP)', [{ a: "1.10.0" }, { a: "1.2.0" }], "versions are ordered"],
  [
    'e_if(v("t") > "2026-03-14 09:00:00", DROP)',
    [{ t: "2026-03-14T08:00:00Z" }, { t: "2026-03-13T08:00:00Z" }],
    "spelt in two ways",
  ],
  ['e_if(v("t") > "2026-03-14", DROP)', [{ t: 1800000000 }, { t: 1700000000 }], "spelt in two ways"],
  ['e_set("o", op_coalesce(v("a"), "unknown"))', [{ a: "" }, { a: "x" }], "op_coalesce does not give its default"],
  ['e_set("o", v("a", default="unknown"))', [{ a: "" }, { a: "x" }], "v does not give its default"],
  ['e_set("o", op_len(v("a")))', [{ a: { x: 1 } }], "an object is read as its JSON text"],
  ['e_set("o", lst_sort(str_split(v("a"), ",")))', [{ a: "9,10,200" }], "numbers are ordered as text"],
  [
    'e_set("o", dct_get({"error": 3}, v("a"), default=0))',
    [{ a: "ERROR" }, { a: "Error" }],
    "only in another letter case",
  ],
  ['e_set("o", dct_get(v("a"), "user.id"))', [{ a: { user: { id: 1 } } }], "not a path"],
  ['e_set("o", json_select(v("a"), "a.user"))', [{ a: { user: 1 } }], 'so leave out "a"'],
  [`e_set("o", json_select(v("a"), "[?k == 'y'].v"))`, [{ a: [{ k: "x", v: 1 }] }], "gives an empty list"],
  ['e_set("o", dt_iso(v("a"), tz="Europe/Berlin"))', [{ a: "2026-03-14 10:30:00" }], "tz is the zone of the result"],
  ['e_set("o", dt_strptime(v("a"), "%b %d %H:%M:%S"))', [{ a: "Mar 14 09:30:00" }], "the time is in 1900"],
  [
    'e_set("o", dt_diff(v("a"), v("b")))',
    [{ a: "2026-03-14T09:30:00Z", b: "2026-03-14T09:31:10Z" }],
    "dt_diff is negative",
  ],
  [
    'e_keep(v("a") == "x")\ne_keep(v("b") == "y")',
    [
      { a: "x", b: "z" },
      { a: "z", b: "y" },
      { a: "z", b: "z" },
    ],
    "must pass every rule that keeps",
  ],
  [
    'e_if(e_search("a >= 500"), e_set("k", "5xx"))\ne_if(e_search("a >= 400"), e_set("k", "4xx"))',
    [{ a: 500 }, { a: 404 }],
    "the condition on line 2 holds too",
  ],
  [
    'e_if(e_search("a >= 400"), e_output("w"))\ne_if(e_search("a >= 500"), e_output("e"))',
    [{ a: 500 }, { a: 404 }, { a: 200 }],
    "sent or dropped on line 1",
  ],
  ['e_if(v("a") == "x", KEEP)', [{ a: "x" }, { a: "y" }], "KEEP does nothing"],
  [
    'e_drop(e_search("a > 500 and a < 400"))',
    [{ a: 300 }, { a: 600 }],
    "false for all 2 records, and the rules changed nothing",
  ],
  ['e_keep(e_search("a >= 200 or a < 300"))', [{ a: 200 }, { a: 600 }], "true for all 2 records"],
  ['e_rename("a", "b")', [{ a: 1, b: 2 }], "that value is lost"],
  ['e_rename("a", "user.id")', [{ a: 1, user: { n: 1 } }], "e_move writes inside"],
  ['e_rename("k8s_.*", "k_.*")', [{ k8s_pod: 1, k8s_ns: 2 }], "only the last is kept"],
  ['e_move("a", "b")', [{ a: 1, b: 2 }], "that value is lost"],
  ['e_drop_fields("h.x_.*")', [{ h: { x_a: 1 } }], "top-level names only"],
  ['e_drop_fields("tmp?")', [{ tmp1: 1, c: 1 }], "is a dot, not ?"],
  ['e_drop_paths("items.token")', [{ items: [{ token: 1 }] }], "its items come between"],
  ['e_set("o", v("tags.0"))', [{ tags: ["a"] }], '"tags.0" is missing: "tags" is a list'],
  ['e_json("log")\ne_set("u", v("user.id"))', [{ log: '{"user":{"id":7}}' }], "unless fmt is full"],
  [
    'e_drop(ip_cidrmatch("10.0.0.0/8", v("a")))',
    [{ a: "10.0.0.1:443" }, { a: "8.8.8.8:53" }],
    "a port must be cut off",
  ],
  ['e_set("o", url_decoding(v("a")))', [{ a: "red+tea%21" }], "plus=True"],
  ['e_set("o", url_parse_qs(v("a")))', [{ a: "/s?q=1&p=2" }], "takes the query alone"],
  ['e_set("o", regex_replace(v("a"), "a.b", ""))', [{ a: "a\nb" }], "a dot matches a line end only"],
  ['e_set("o", dt_str(v("a"), "%H:%M", "Asia/Tokyo"))', [{ a: "2026-03-14 10:30" }], "is not moved"],
  ['e_set("o", json_select(v("a"), "b.c"))', [{ a: { b: [{ c: 1 }] } }], 'a list stands before "c"'],
  ['e_set("o", json_select(v("a"), "b.d"))', [{ a: { b: { c: 1 } } }], 'finds no key "d"'],
  ['e_set("o", json_select(v("a"), "b"))', [{ a: "{'b': 1}" }], "text that is not JSON"],
  ['e_set("o", dct_get({"x": 1}, v("a")))', [{ a: "y" }], "dct_get gives None"],
  ['e_dict_map({"w": "warn", "default": "info"}, "a", "k")', [{ a: "w" }, { a: "z" }], "for all other values is *"],
  ['e_dict_map({"2xx": "ok"}, "a", "k")', [{ a: 200 }], "not a pattern or a range"],
  ['e_drop_fields("token")', [{ token: 1, u: { token: 2 } }], '"u" has this key too'],
  ['e_drop(str_find(v("a"), "GET") > 0)', [{ a: "GET /" }, { a: "a GET" }], "write >= 0"],
];

t.test("a note names the assumption that fails", async (t) => {
  for (const [rules, records, cause] of WRONG) t.match((await notes(rules, records)).join("\n"), cause, rules);
});

const RIGHT = [
  ['e_set("u", regex_select(v("a"), "(.+)@(.+)", gi=0), "h", regex_select(v("a"), "(.+)@(.+)", gi=1))', [{ a: "x@y" }]],
  ['e_set("a", regex_replace(v("a"), "[0-9]+", "N"))', [{ a: "order 1" }, { a: "none" }]],
  ['e_set("a", regex_replace(regex_replace(v("a"), "1", "x"), "<.*>", ""))', [{ a: "1 <b>" }]],
  ['e_set("o", op_slice(v("a"), 1, 3))', [{ a: "#ab" }]],
  ['e_set("o", op_slice(v("a"), 1, -1), "p", op_slice(v("a"), 2))', [{ a: "abcd" }]],
  ['e_set("o", op_slice(v("a"), 0, 1), "p", op_slice(v("a"), 1, 3))', [{ a: "abcd" }]],
  ['e_set("o", ct_bool(v("a")))', [{ a: "true" }, { a: "false" }]],
  [
    'e_drop(ct_int(v("a")) > ct_int(v("b")))',
    [
      { a: 9, b: 100 },
      { a: 100, b: 9 },
    ],
  ],
  ['e_drop(v("t") > "2026-03-14")', [{ t: "2026-03-14T08:00:00Z" }, { t: "2026-03-13 08:00:00" }]],
  ['e_set("o", dt_iso(v("a"), tz="Europe/Berlin"))', [{ a: "2026-03-14T10:30:00Z" }, { a: 1710000342 }]],
  ['e_set("o", dt_iso(v("a")))', [{ a: "2026-03-14 10:30:00" }]],
  [
    'e_set("o", dt_diff(v("a"), v("b")))',
    [
      { a: 20, b: 10 },
      { a: 10, b: 20 },
    ],
  ],
  ['e_set("o", dt_strptime(v("a"), "%H:%M"))', [{ a: "10:30" }]],
  ['e_set("o", json_select(v("a"), "b"))', [{ a: { b: 1 } }, { a: {} }]],
  ['e_set("o", v("a", default=""))', [{ a: "" }]],
  ['e_rename("a", "b")', [{ a: 1, b: 1 }, { a: 1, b: "" }, { a: 1 }]],
  ['e_rename("b", "old", "a", "b")', [{ a: 1, b: 2 }]],
  ['e_move("a.b", "a")', [{ a: { b: 1 } }]],
  [
    'e_keep(v("a") == "x")\ne_keep(v("b") == "y")',
    [
      { a: "x", b: "y" },
      { a: "z", b: "y" },
      { a: "x", b: "z" },
    ],
  ],
  [
    'e_if(e_search("a >= 400"), e_set("k", "4xx"))\ne_if(e_search("a >= 500"), e_set("k", "5xx"))',
    [{ a: 500 }, { a: 200 }],
  ],
  ['e_if(e_search("a >= 500"), e_output("e"))\ne_if(e_search("a >= 400"), e_output("w"))', [{ a: 500 }, { a: 200 }]],
  ['e_drop(v("a") == "x")\ne_set("b", 1)', [{ a: "y" }, { a: "z" }]],
  ['e_drop(str_find(v("a"), "GET") >= 0)', [{ a: "GET /" }, { a: "PUT /" }]],
  ['e_drop_fields("id")', [{ id: 1, u: { id: 2 } }]],
];

t.test("their right neighbours get no note", async (t) => {
  for (const [rules, records] of RIGHT) t.strictSame(await notes(rules, records), [], rules);
});
