import t from "tap";
import { compile } from "loglathe";
import { mistakes } from "../support/rules.js";

const warningsOf = (rules) => compile(rules).warnings.map(({ code, fix }) => [code, fix?.text].join(" ").trim());

for (const [rules, ...warnings] of [
  ['e_keep(e_has("__traceid__"))', 'W422 "__trace_id__"'],
  ['e_keep(e_has("__severity_text"))', 'W422 "__severity_text__"'],
  ['e_keep(e_has("__attribute__:user"))', 'W422 "__attr__:user"'],
  ['e_keep(e_has("__metadata__.a.b"))', 'W422 "__meta__:a.b"'],
  ['e_set("__severity_number__", "ERROR")', "W402"],
  ['e_set("__span_id__", "abc")', "W402"],
  ['e_set("__observed_time__", dt_now())', "W453 dt_parsetimestamp(dt_now())"],
  ['e_set("__severity_number__", 17, "__trace_flags__", "01", "trace_id", "abc", "_trace_id", 1)'],
  ['e_keep_fields("a")\ne_set("b", v("__severity_text__"), "c", v("__meta__:a.b"))'],
  ['e_drop_fields("a")\ne_set("__attr__:a", 1)\ne_set("b", v("a"))'],
  ['e_keep_fields("b")\ne_set("__attr__:a", 1)\ne_set("b", v("a"))'],
  ['e_drop_fields("__attr__:a")\ne_set("a", 1)\ne_set("b", v("__attr__:a"))'],
  ['e_set("a", 1)\ne_set("b", v("__attr__:a"))\ne_drop_fields("a")'],
  ['e_drop_fields("__time_ns_part__")\ne_set("__time__", 1.5)\ne_set("b", v("__time_ns_part__"))'],
]) {
  t.strictSame(warningsOf(rules), warnings, rules);
}

t.match(mistakes('e_set("a", instrumentation_scope.name)'), [{ hint: 'v("__scope_name__")' }]);
t.match(mistakes('e_set("a", scope.attributes["team"])'), [{ hint: 'v("__scope__:team")' }]);
