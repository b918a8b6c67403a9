// Rules that are written on what another language would do, and that their text shows to be wrong.
import t from "tap";
import { checkMistakes, checkSound, diagnosticsOf } from "../support/diagnostics.js";

t.test("a warning names the assumption that fails", async (t) => {
  checkMistakes(t, [
    ['e_drop_paths("h.{a,b}")', "W424", 'e_drop_paths("h.a", "h.b")'],
    ['e_drop_fields("tmp_{a,b}")', "W424", 'e_drop_fields("tmp_a", "tmp_b")'],
    ['e_drop_fields(".user.pin", "a")', "W422", 'e_drop_fields("user.pin", "a", regex=False)'],
    ['e_drop(regex_match(v("a"), "error", "i"))', "W442", 'e_drop(regex_match(v("a"), "(?i)error"))'],
    [
      'e_set("a", str_join(".", str_split(v("p"), "/")))',
      "W442",
      /json_select\(str_split\(v\("p"\), "\/"\), "join\('\.', @\)"\)/,
    ],
    ['e_set("a", str_replace("-", "_", v("a")))', "W414", /the order is v\("a"\), "-", "_"/],
    ['e_set("a", str_translate(v("a"), "a-z", "A-Z"))', "W426", /makes no range/],
    ['e_drop(str_endswith(v("a"), "*.png"))', "W426", /not read as a pattern/],
    ['e_drop(str_endswith(v("a"), ".png|.css"))', "W426", /not read as a pattern/],
    ['e_set("a", str_format("{:05}", v("n")))', "W411", 'e_set("a", str_format("{:05}", ct_int(v("n"))))'],
    ['e_set("a", str_format("{1}-{2}", v("b"), v("c")))', "W442", /count from 0/],
    ['e_set("a", op_nullif(v("a"), "-"))', "W463", /e_if\(v\("a"\) == "-", e_drop_fields\("a"\)\)/],
    ['e_set("ms", dt_diff(v("b"), v("a")))', "W453", 'e_set("ms", dt_diff(v("b"), v("a"), unit="millisecond"))'],
    ['e_set("at_ms", dt_parsetimestamp(v("a")))', "W453", /whole seconds/],
    ['e_set("a", dt_add(v("a"), month=1))', "W453", /months=1/],
    ['e_set("a", dt_add(v("a"), year=1))', "W453", /years=1/],
    ['e_output("logs-{app}")', "W420", 'e_output(str_join("", "logs-", v("app", default="")))'],
    ['e_switch(e_search("a > 1"), KEEP, e_search("a > 10"), DROP)', "W410", /never wins/],
    ['e_switch(op_lt(ct_int(v("a")), 10), KEEP, ct_int(v("a")) <= 1, DROP)', "W410", /never wins/],
    ['e_search_dict_map({"a > 1": "slow", "a > 10": "awful"}, "k")', "W410", /never wins/],
    ['e_drop(regex_match(v("a"), "^debug|trace$"))', "W442", 'e_drop(regex_match(v("a"), "^(?:debug|trace)$"))'],
    [
      'e_set("a", regex_replace(v("a"), "x", "[$&]"))',
      "W442",
      String.raw`e_set("a", regex_replace(v("a"), "x", r"[\g<0>]"))`,
    ],
    ['e_set("a", hmac_encoding("${salt}", v("a")))', "W414", /taken for the key/],
    ['e_set("a", str_format("{}", v("b"), v("c")))', "W442", /left out/],
    [`e_set("a", json_select(v("a"), '[?k == "x"]'))`, "W442", `e_set("a", json_select(v("a"), "[?k == 'x']"))`],
    ['e_rename("a", "b", "b", "a")', "W463", /swap through a third name/],
    ['e_json("log", output="parsed")', "W463", /does nothing without it/],
    ['e_drop(op_in(["10.0.0.0/8"], v("ip")))', "W426", /use ip_cidrmatch/],
    ['e_drop(op_in(["a", "kube-*"], v("ns")))', "W426", /use regex_match/],
    ['cls> fields_set("a", "x-{b}")', "W420", 'fields_set("a", str_join("", "x-", v("b")))'],
    ['bls> e_set("a", "x-{b}")', "W420", 'e_set("a", str_join("", "x-", v("b")))'],
    ['lts> e_set("a", "x-{b}")', "W420", 'e_set("a", str_join("", "x-", v("b", default="")))'],
  ]);
});

t.test("their right neighbours get no warning", async (t) => {
  checkSound(t, [
    'e_drop_fields("a{1,3}")',
    'e_set("a", dt_add(v("a"), year=2020))',
    'e_set("a", str_format("{1}-{0:>5}", v("b"), v("c")))',
    'e_switch(e_search("a > 10"), KEEP, e_search("a > 1"), DROP)',
    'e_switch(e_search("a > 1"), KEEP, e_search("b > 10"), DROP)',
    'e_switch(not e_search("a > 1"), KEEP, not e_search("a > 10"), DROP)',
    'e_search_dict_map({"a > 1": "slow", "a > 10": "awful"}, "k", multi_match=True)',
  ]);
});

t.test("W405 comes last, and speaks of no field that the rule cannot remove", async (t) => {
  const codes = (rules) => diagnosticsOf(rules).map(({ code }) => code);
  t.strictSame(codes('e_drop_fields("user.token")\ne_drop("a==b")'), ["W425", "W410", "W405"]);
  t.strictSame(codes('e_drop_fields(".password")'), ["W422"]);
  t.strictSame(codes('e_drop_paths("headers.{cookie,token}")'), ["W424"]);
});
