import t from "tap";
import { Profiler } from "#dist/tools/explain/profiler.js";
import { compile } from "#dist/index.js";

const RULES = `e_drop(v("n") == "0")
e_if(
    v("n") == "1" and dt_now(),
    e_set("a", dt_now(), "b", dt_now()),
)
e_set("m",
    ct_int(op_if(dt_now(), v("n"), 0)))
e_if(v("never"),
    DROP)`;

t.test("each line gets its own hits and time", async (t) => {
  // Time passes only when a rule asks what time it is.
  let time = 0;
  const observer = new Profiler(() => time);
  await compile(RULES, { observer, now: () => time++ }).process([{ n: 0 }, { n: 1 }, { n: 2 }, { n: "x" }]);
  t.strictSame(observer.table(), [
    "line  hits   ms   µs/hit  share  rule",
    '   1     4  0.0     0.00   0.0%  e_drop(v("n") == "0")',
    "   2     3  0.0     0.00   0.0%  e_if(…",
    '   3     3  1.0   333.33  16.7%    v("n") == "1" and dt_now()',
    '   4     1  2.0  2000.00  33.3%    e_set("a", dt_now(), "b", dt_now())',
    '   6     3  0.0     0.00   0.0%  e_set("m",…',
    "   7     3  3.0  1000.00  50.0%    dt_now()",
    '   8     2  0.0     0.00   0.0%  e_if(v("never"),…',
    "   9     0  0.0        -   0.0%    DROP",
    " all        6.0",
  ]);
});
