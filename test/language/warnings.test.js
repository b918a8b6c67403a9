import t from "tap";
import { checkMistakes, checkSound } from "../support/diagnostics.js";

await t.test("conditions", async (t) => {
  checkMistakes(t, [
    ['lts> e_drop("level==debug")', "W410", 'e_drop(e_search("level==debug"))'],
    ['e_drop("level==${env}")', "W410", 'e_drop(e_search("level==${env}"))'],
    ['cls> log_drop("level:debug")', "W410", 'log_drop(v("level") == "debug")'],
    ['bls> e_drop("pid")', "W410", 'e_drop_fields("pid")'],
    ['e_if("user", DROP)', "W410", 'e_if(e_has("user"), DROP)'],
    ['e_keep(\'v("a") == "b"\')', "W410", 'e_keep(v("a") == "b")'],
    ['e_set("a", op_if("ms > 5", 1, 2))', "W410", 'e_set("a", op_if(e_search("ms > 5"), 1, 2))'],
    ['e_drop(v("l") == "debug" or "trace")', "W410", 'e_drop(v("l") == "debug" or v("l") == "trace")'],
    ['e_drop(v("l") != "a" or v("l") != "b")', "W410", /always true, and every record is dropped/],
    ['e_keep(e_search("l == a and l == b"))', "W410", /always false, and every record is dropped/],
    ['e_keep(v("l") == "a")\ne_keep(v("l") == "b")', "W410", /conditions before/],
    ['cls> t_switch(v("l") == "a", log_output("a"), op_eq(v("l"), "a"), log_output("b"))', "W410", /conditions before/],
    ['e_keep(grok("%{IP}"))', "W410", /regex_match/],
    ['e_drop(str_lower(v("l")) == "DEBUG")', "W410", 'e_drop(str_lower(v("l")) == "debug")'],
    ['cls> log_drop(str_find(v("l"), "x"))', "W410", 'log_drop(str_find(v("l"), "x") >= 0)'],
    ['e_drop(op_ge(v("s"), 500))', "W411", 'e_drop(e_search("s >= 500"))'],
    ['e_drop(v("ms") > 1000)', "W411", 'e_drop(e_search("ms > 1000"))'],
    ['e_drop(v("a b") > 1)', "W411", 'e_drop(ct_float(v("a b")) > 1)'],
    ['e_if(v("retries"), DROP)', "W411", 'e_if(ct_int(v("retries", default=0)) != 0, DROP)'],
    ['e_regex("m", grok("%{INT:n:int}"))', "W463", /the type in %\{INT:n:int\} is ignored/],
    [
      'e_set("a", aes_encrypt(op_add(v("b"), v("c")), "0123456789abcdef"))',
      "W413",
      'e_set("a", aes_encrypt(op_sum(v("b"), v("c")), "0123456789abcdef"))',
    ],
    ['e_keep(v("level") >= "warn")', "W412", /list the levels/],
    ['e_drop(e_search("ip: 10.0.0.0/8"))', "W431", /ip_cidrmatch\("10.0.0.0\/8", v\("ip"\)\)/],
    ['e_sample(10, key="trace")', "W420", 'e_sample(10, key=v("trace"))'],
    ['e_regex("m", grok("%{IP:a} %{DATA:b}"))', "W444", 'e_regex("m", grok("%{IP:a} %{GREEDYDATA:b}"))'],
    ['e_regex("m", "x(?P<b>.*?)")', "W444", 'e_regex("m", "x(?P<b>.*)")'],
    ['e_drop(500 == v("s"))', "W411", 'e_drop("500" == v("s"))'],
    ['cls> log_drop(v("ok") == true)', "W411", 'log_drop(v("ok") == "true")'],
    ['e_drop(ct_int(v("a")) == "1")', "W411", 'e_drop(ct_int(v("a")) == 1)'],
    ['e_drop(v("a") == ["x"])', "W411", /op_in/],
    ['e_drop(v("t") < dt_now())', "W411", 'e_drop(dt_parse(v("t")) < dt_now())'],
    ['e_drop(op_in([500, 502], v("s")))', "W411", 'e_drop(op_in([500, 502], ct_int(v("s"))))'],
    ['e_set("a", dct_get({200: "ok"}, v("s")))', "W411", 'e_set("a", dct_get({200: "ok"}, ct_int(v("s"))))'],
    ['e_set("a", op_max(v("b"), 0))', "W411", 'e_set("a", op_max(ct_float(v("b")), 0))'],
    ['e_drop(v("a") > "500")', "W412", 'e_drop(ct_float(v("a")) > 500)'],
    [
      'e_set("n", op_len(v("x")))\ne_drop(v("n") > v("m"))',
      "W412",
      'e_set("n", op_len(v("x")))\ne_drop(ct_float(v("n")) > ct_float(v("m")))',
    ],
  ]);
});

await t.test("values", async (t) => {
  checkMistakes(t, [
    ['e_set("a", op_mul(v("s"), 1000))', "W413", 'e_set("a", op_mul(ct_float(v("s")), 1000))'],
    ['e_set("a", op_add(v("n"), 1))', "W413", 'e_set("a", op_sum(v("n"), 1))'],
    ['e_set("a", op_add("n=", op_len(v("n"))))', "W413", 'e_set("a", str_join("", "n=", op_len(v("n"))))'],
    ['e_set("a", op_len(ct_int(v("a"))))', "W402", /but this is a number/],
    [String.raw`e_drop(regex_match(r"\d+", v("a")))`, "W414", String.raw`e_drop(regex_match(v("a"), r"\d+"))`],
    [String.raw`e_regex(r"(?P<a>\d+)", "message")`, "W414", String.raw`e_regex("message", r"(?P<a>\d+)")`],
    ['e_set("a", dt_strftime("%Y", dt_now()))', "W414", 'e_set("a", dt_strftime(dt_now(), "%Y"))'],
    ['e_drop(regex_match("timeout", v("m")))', "W414", 'e_drop(regex_match(v("m"), "timeout"))'],
    ['e_drop(str_startswith("/api", v("p")))', "W414", 'e_drop(str_startswith(v("p"), "/api"))'],
    [String.raw`e_set("a", regex_replace(r"\d+", "N", v("a")))`, "W414", /the order is v\("a"\), r/],
    ['e_drop(ip_cidrmatch(v("ip"), "10.0.0.0/8"))', "W414", 'e_drop(ip_cidrmatch("10.0.0.0/8", v("ip")))'],
    ['e_set("a", str_join(v("a"), v("b")))', "W414", /is the connector/],
    ['e_set("a", op_slice(v("a"), -4))', "W414", 'e_set("a", op_slice(v("a"), -4, None))'],
    ['e_set("a", v("a") or "guest")', "W411", 'e_set("a", op_ifnull(v("a"), "guest"))'],
    ['cls> fields_set("a", v("a") or v("b"))', "W411", 'fields_set("a", ext_first_notnull(v("a"), v("b")))'],
    [
      String.raw`e_table_map(tab_parse_csv("a,b\n1,2"), v("a"), "b")`,
      "W421",
      String.raw`e_table_map(tab_parse_csv("a,b\n1,2"), "a", "b")`,
    ],
    ['e_drop(op_in(v("s"), ["a"]))', "W414", 'e_drop(op_in(["a"], v("s")))'],
    ['e_set("who_hash", md5_encoding("who"))', "W420", 'e_set("who_hash", md5_encoding(v("who")))'],
    ['e_drop("tier" == "free")', "W420", 'e_drop(v("tier") == "free")'],
    [
      'e_set("a", str_upper("zone"))\ne_drop_fields("zone")',
      "W420",
      'e_set("a", str_upper(v("zone")))\ne_drop_fields("zone")',
    ],
    ['cls> fields_set("a", "{{host}}")', "W420", 'fields_set("a", v("host"))'],
    ['e_set("a", "user {name} left")', "W420", 'e_set("a", str_join("", "user ", v("name", default=""), " left"))'],
    ['e_set("a", "$salt")', "W420", 'e_set("a", "${salt}")'],
    ['e_set("raw_message", "message")', "W420", 'e_set("raw_message", v("message"))'],
    ['cls> ext_json(v("message"))', "W421", 'ext_json("message")'],
    ['e_set(v("a"), "x")', "W421", 'e_set("a", "x")'],
    ['e_set("a", v("level", "info"))', "W421", 'e_set("a", v("level", default="info"))'],
  ]);
});

await t.test("names", async (t) => {
  checkMistakes(t, [
    ['e_drop(e_has("[user][id]"))', "W422", 'e_drop(e_has("user.id"))'],
    ['e_kv(["a", "$.b"])', "W422", 'e_kv(["a", "b"])'],
    ['e_set("a", v("F_TIME"))', "W422", 'e_set("a", v(F_TIME))'],
    ['e_set("a", v("__tag__.zone"))', "W422", 'e_set("a", v("__tag__:zone"))'],
    ['e_set("a", v("items[0].id"))', "W422", /json_select/],
    ['e_rename("uid", "user_id")\ne_drop(v("userId"))', "W423", 'e_rename("uid", "user_id")\ne_drop(v("user_id"))'],
    [
      'e_csv("l", "a, password")\ne_drop_fields("pasword")',
      "W423",
      'e_csv("l", "a, password")\ne_drop_fields("password")',
    ],
    ['cls> fields_drop("a, b")', "W424", 'fields_drop("a", "b")'],
    [String.raw`e_regex("m", r"(\d+) (\w+)", "a, b")`, "W424", String.raw`e_regex("m", r"(\d+) (\w+)", ["a", "b"])`],
    ['e_keep_fields("a" "b")', "W424", 'e_keep_fields("a", "b")'],
    ['e_pack_fields("all", include="a,b")', "W424", 'e_pack_fields("all", include="a|b")'],
    ['e_keep_fields("secret_*")', "W425", 'e_keep_fields("secret_.*")'],
    ['e_drop_fields("user.id")', "W425", 'e_drop_fields("user.id", regex=False)'],
    ['cls> fields_drop("tmp_*")', "W426", /"tmp_\.\*" with regex=True/],
    ['bls> e_drop_fields("tmp_.*")', "W426", /name each field/],
    ['e_drop(v("p") == "/api/*")', "W426", /regex_match/],
    ['e_drop(e_has("tmp_*"))', "W426", /takes no pattern/],
  ]);
});

await t.test("queries", async (t) => {
  checkMistakes(t, [
    ['e_drop(e_search("m: connection refused"))', "W430", "e_drop(e_search('m: \"connection refused\"'))"],
    ['e_drop(e_search("level:error app:api"))', "W430", 'e_drop(e_search("level:error and app:api"))'],
    ['e_drop(e_search("timed out"))', "W430", "e_drop(e_search('\"timed out\"'))"],
    ['e_drop(e_search("a: 1 and l == x or y or z"))', "W430", 'e_drop(e_search("a: 1 and l == (x or y or z)"))'],
    ['e_drop(e_search("s not in (500, 502)"))', "W431", 'e_drop(e_search("not s == (500 or 502)"))'],
    ["e_drop(e_search(\"p LIKE '/api%'\"))", "W431", 'e_drop(e_search("p == /api*"))'],
    ['e_drop(e_search("a is not null"))', "W431", 'e_drop(e_search("a: *"))'],
    ['e_drop(e_search("ms between 1 and 5"))', "W431", 'e_drop(e_search("ms: [1, 5]"))'],
    ['e_drop(e_search("_exists_:user"))', "W431", 'e_drop(e_search("user: *"))'],
    ['e_drop(e_search("-level:debug"))', "W431", 'e_drop(e_search("not level:debug"))'],
    ['e_drop(e_search("s:>=500 AND l:error"))', "W431", 'e_drop(e_search("s >= 500 AND l:error"))'],
    ['e_drop(e_search("s:{1 TO 5}"))', "W431", 'e_drop(e_search("(s > 1 and s < 5)"))'],
    ['e_drop(e_search("m =~ /a.b/"))', "W431", "e_drop(e_search('m ~= \"a.b\"'))"],
    ['e_drop(e_search("m: /a.*b/"))', "W431", "e_drop(e_search('m ~= \"a.*b\"'))"],
    ['e_drop(e_search(".level == x"))', "W431", 'e_drop(e_search("level == x"))'],
    ['e_drop(e_search("l: warn|error"))', "W431", 'e_drop(e_search("l: (warn or error)"))'],
    ['e_drop(e_search("s: 5xx"))', "W431", 'e_drop(e_search("s == 5??"))'],
    ['e_drop(e_search("a == 1 & b == 2"))', "W431", 'e_drop(e_search("a == 1 and b == 2"))'],
    ['e_drop(e_search("a == 1, b == 2"))', "W431", 'e_drop(e_search("a == 1 and b == 2"))'],
    ['e_drop(e_search("* | select a"))', "W431", /no pipe/],
  ]);
});

await t.test("patterns", async (t) => {
  checkMistakes(t, [
    ['bls> e_regex("m", "%{IP:ip}")', "W440", 'e_regex("m", grok("%{IP:ip}"))'],
    ['cls> ext_regex("m", "%{IP:ip}")', "W440", /ext_grok/],
    [String.raw`e_drop(regex_match(v("a"), "\bx\d"))`, "W441", String.raw`e_drop(regex_match(v("a"), r"\bx\d"))`],
    [String.raw`e_drop(regex_match(v("a"), "\\d\b"))`, "W441", String.raw`e_drop(regex_match(v("a"), "\\d\\b"))`],
    [String.raw`e_drop(regex_match(v("a"), r"\\d+"))`, "W441", String.raw`e_drop(regex_match(v("a"), r"\d+"))`],
    [
      String.raw`e_regex("m", r"(\w+)=(\w+)", {r"\1": "\2"})`,
      "W441",
      String.raw`e_regex("m", r"(\w+)=(\w+)", {r"\1": r"\2"})`,
    ],
    ['e_drop(regex_match(v("a"), "/^a/i"))', "W442", 'e_drop(regex_match(v("a"), "(?i)^a"))'],
    ['e_drop(regex_match(v("a"), "[[:digit:]]+"))', "W442", 'e_drop(regex_match(v("a"), "[0-9]+"))'],
    [String.raw`e_drop(regex_match(v("a"), r"warn\|error"))`, "W442", 'e_drop(regex_match(v("a"), "warn|error"))'],
    ['e_drop(regex_match(v("a"), "[DEBUG]"))', "W442", String.raw`e_drop(regex_match(v("a"), r"\[DEBUG\]"))`],
    ['e_drop(e_match("p", "/api/*"))', "W442", 'e_drop(e_match("p", "/api/.*"))'],
    [
      String.raw`cls> fields_set("a", regex_replace(v("a"), "(a)", "\1"))`,
      "W442",
      'fields_set("a", regex_replace(v("a"), "(a)", "$1"))',
    ],
    ['cls> fields_set("a", str_replace(v("a"), ".", "_"))', "W442", 'fields_set("a", str_replace(v("a"), "[.]", "_"))'],
    ['e_set("a", str_format("%s:%d", v("h"), v("p")))', "W442", 'e_set("a", str_format("{}:{}", v("h"), v("p")))'],
    ['e_set("a", str_lstrip(v("u"), "https://"))', "W442", /set of characters/],
    ['e_regex("m", grok("[%{WORD:a}] %{INT:b}"))', "W442", String.raw`e_regex("m", grok(r"\[%{WORD:a}\] %{INT:b}"))`],
    ['cls> ext_grok("m", "%{WORD:a}|%{WORD:b}")', "W442", String.raw`ext_grok("m", r"%{WORD:a}\|%{WORD:b}")`],
    ['e_drop(e_match("message", "timeout"))', "W443", 'e_drop(e_match("message", "timeout", full=False))'],
    ['cls> log_drop(regex_match(v("p"), "^/api"))', "W443", 'log_drop(regex_match(v("p"), "^/api", full=False))'],
    [
      String.raw`e_set("a", regex_select(v("a"), r"x(\d)", gi=1))`,
      "W444",
      String.raw`e_set("a", regex_select(v("a"), r"x(\d)", gi=0))`,
    ],
    [String.raw`e_regex("m", r"(\d+) \w+", ["a", "b"])`, "W444", /has 1 group/],
  ]);
});

await t.test("times", async (t) => {
  checkMistakes(t, [
    [
      'e_set("a", dt_strptime(v("t"), "yyyy-MM-dd\'T\'HH:mm:ss.SSSXXX"))',
      "W450",
      'e_set("a", dt_strptime(v("t"), "%Y-%m-%dT%H:%M:%S.%f%z"))',
    ],
    [
      'e_set("a", dt_strftime(v("t"), "2006-01-02 15:04:05"))',
      "W450",
      'e_set("a", dt_strftime(v("t"), "%Y-%m-%d %H:%M:%S"))',
    ],
    ['e_set("a", date_format(v("t"), "HH:mm"))', "W450", 'e_set("a", date_format(v("t"), "%H:%i"))'],
    ...[
      ["dd/MMM/yyyy:HH:mm:ss Z", "%d/%b/%Y:%H:%M:%S %z"],
      ["MMM d yyyy 'at' h:mm a", "%b %d %Y at %I:%M %p"],
      ["Jan _2 15:04:05", "%b %d %H:%M:%S"],
    ].map(([given, meant]) => [
      `e_set("a", dt_strptime(v("t"), "${given}"))`,
      "W450",
      `e_set("a", dt_strptime(v("t"), "${meant}"))`,
    ]),
    ['cls> fields_set("a", dt_str(v("t"), "%Y-%m-%d"))', "W450", 'fields_set("a", dt_str(v("t"), "yyyy-MM-dd"))'],
    ['e_set("a", dt_str(v("t"), "%H:%m:%s"))', "W451", 'e_set("a", dt_str(v("t"), "%H:%M:%S"))'],
    ['e_set("a", date_format(v("t"), "%H:%M"))', "W451", 'e_set("a", date_format(v("t"), "%H:%i"))'],
    [
      'cls> fields_set("a", dt_str(v("t"), "YYYY-MM-DD hh:mm"))',
      "W451",
      'fields_set("a", dt_str(v("t"), "yyyy-MM-dd HH:mm"))',
    ],
    [
      'e_set("a", dt_strftime(dt_now("Asia/Tokyo"), "%H:%MZ"))',
      "W452",
      'e_set("a", dt_strftime(dt_now("Asia/Tokyo"), "%H:%M%z"))',
    ],
    ['cls> fields_set("a", dt_now("HH:mm\'Z\'", "UTC+8"))', "W452", 'fields_set("a", dt_now("HH:mmXXX", "UTC+8"))'],
    ['e_set("__time__", dt_parse(v("t")))', "W453", 'e_set("__time__", dt_parsetimestamp(dt_parse(v("t"))))'],
    ['e_set("a", dt_add(v("t"), hour=8))', "W453", /hours=8/],
    ['e_set("__time__", v("ts_ms"))', "W453", 'e_set("__time__", op_div_floor(v("ts_ms"), 1000))'],
  ]);
});

await t.test("the order of statements", async (t) => {
  checkMistakes(t, [
    ['e_if(v("a"), e_compose(DROP, e_set("a", 1)))', "W460", /after DROP/],
    ['e_if_else(v("a"), e_output("a"), e_drop())\ne_set("a", 1)\ne_set("b", 1)', "W460", /never runs/],
    ['e_switch(True, KEEP, v("a"), DROP)', "W460", /never tried/],
    ['cls> log_output("a")\nfields_set("a", 1)', "W460", /after log_output/],
    ['e_rename("a", "b")\ne_drop(e_search("a: 1"))', "W461", /after e_rename/],
    ['e_drop_fields("tmp_.*")\ne_set("a", v("tmp_a"))', "W461", /tmp_a cannot exist/],
    ['e_drop_fields("user")\ne_set("a", v("user.id"))', "W461", /user.id cannot exist/],
    ['cls> fields_keep("a")\nfields_keep("b")', "W461", /in one call/],
    ['e_if(e_not_has("a"), e_set("b", v("a")))', "W461", /after e_not_has/],
    ['e_set("a", v("x"), "b", v("a"))', "W461", /a second e_set/],
    ['e_set("l", "info")\ne_csv("m", "l")', "W462", 'e_set("l", "info")\ne_csv("m", "l", mode="overwrite")'],
    ['e_if(e_has("a"), e_set("a", 1, mode="add"))', "W462", 'e_if(e_has("a"), e_set("a", 1, mode="overwrite"))'],
    ['e_set("a", None)', "W463", 'e_drop_fields("a")'],
    ['e_set("a", 1)\ne_set("a", 2)', "W463", /never used/],
    ['e_regex("m", grok("%{IP}"))', "W463", /writes nothing/],
    ['e_dict_map({"a": 1, "a": 2}, "x", "y")', "W463", /comes again/],
  ]);
});

await t.test("what looks like a mistake, and is none", async (t) => {
  checkSound(t, [
    'e_if("${env}" == "prod", DROP)\ne_set("a", 1)',
    'e_if(res_local("env") == "prod", DROP)\ne_set("a", 1)',
    'e_if(False, DROP)\ne_switch(v("a"), DROP, True, KEEP)',
    'e_drop(v("a") == None or ct_int(v("b")) > 5 or v("day") >= "2024-01-01" or v("hour") < "09")',
    'cls> log_drop(v("s") == 500 or v("t") > "5" or op_add(v("a"), v("b")) > 1)',
    'cls> log_keep(v("s") == "1" and v("s") == "1.0")',
    'e_if(e_has("error"), e_set("level", "error"))',
    'e_set("a", op_add(v("host"), ":", v("port")), "b", op_mul("*", 4), "c", "/users/{id}", "d", ".log")',
    'e_set(v("key"), v("value"), "a", v(v("which")), "b", v("user", "login"))',
    'e_set("a", v("b"), "b", v("a"))',
    'e_set("a", "default")\ne_set("a", v("b"))',
    'e_set("a", 1)\ne_if(v("b"), e_set("a", 2))',
    'e_set("a", 1)\ne_coutput("copy")\ne_drop_fields("a")',
    'e_set("a", 1)\ne_pack_fields("all")\ne_keep_fields("all")',
    'e_if(v("x"), e_drop_fields("a"))\ne_set("b", v("a"))',
    'e_drop_fields("a")\ne_json("m")\ne_set("b", v("a"))',
    'e_drop_fields("a")\ne_set("b", v("a", "c"))',
    'e_json("u", fmt="full")\ne_drop_fields("u")\ne_set("b", v("u.id"))',
    'e_keep_fields("u", "k8s_.*")\ne_set("b", v("u.id"), "c", v("k8s_pod"), "d", v("__time__"))',
    'e_set("date", 1, "ip1", 2, "tag", 3)\ne_drop(v("data") or v("ip2") or v("tags"))',
    String.raw`e_drop_fields(F_TAGS, "a|b", r"x\d+", "user.*")`,
    'bls> e_drop_fields("user.id")',
    String.raw`e_drop(e_search('l == (a or b) and m: "it\'s in (x)" and not p: /api/ and ip: 10.0.* and m ~= a|b,c or "oops"'))`,
    'e_drop(e_search("error or warn") or e_search("l == error and timeout") or e_search("s: [500, *]"))',
    'e_set("a", op_slice(v("a"), end=-4), "b", op_slice(v("b"), start=-4), "c", dt_add(v("t"), days=1, hour=8))',
    String.raw`e_csv("m", "a, b", sep="\1")`,
    'e_drop(regex_match(v("a"), "/api/") or e_match("level", "warn|error") or e_match("message", "ok", full=True))',
    String.raw`e_set("a", regex_replace(v("a"), r"\d+", "$5"), "b", str_strip(v("b"), "[] "))`,
    'e_set("a", dt_str(v("t"), "%H:%MZ", tz="UTC"), "b", dt_strftime(dt_now(), "%I:%M %p Z"), "c", dt_str(v("t"), "%H:%M %Z"))',
  ]);
});
