import t from "tap";
import { process } from "../support/rules.js";

const RULES = 'e_coutput("copy")\ne_set("seen", 1)\ne_set("n", op_div_floor(6, v("n")))';
const RECORDS = [{ n: "2" }, { n: "0" }, { n: "3" }];
const good = (n, result) => [{ record: { n }, output: "copy" }, { record: { n: result, seen: "1" } }];

t.test("a failed record comes back once, as it came, and costs its batch nothing", async (t) => {
  const results = await process(RULES, RECORDS);
  const { message } = results[2].error;
  t.match(message, /^op_div_floor: .*zero/);
  const error = { message, line: 3, column: 12 };
  t.strictSame(results, [...good("2", "3"), { record: { n: "0" }, error }, ...good("3", "2")]);
  t.strictSame((await process(RULES, RECORDS, { onError: "route" }))[2], {
    record: { n: "0" },
    output: "errors",
    error,
  });
  t.strictSame(await process(RULES, RECORDS, { onError: "drop" }), [...good("2", "3"), ...good("3", "2")]);
});

t.test("a rule that runs away fails that record alone, and names its line", async (t) => {
  const records = [{ a: "b" }, { a: `${"a".repeat(60)}!` }, { a: "aab" }];
  const results = await process('KEEP\ne_set("m", regex_match(v("a"), r"(?i)^(?=a)(a+)+\\1b"))', records, {
    limits: { record_milliseconds: 300 },
  });
  t.strictSame(results, [
    { record: { a: "b", m: "false" } },
    {
      record: records[1],
      error: {
        message: "regex_match: the time spent on this record is over the limit record_milliseconds (300)",
        line: 2,
        column: 12,
      },
    },
    { record: { a: "aab", m: "true" } },
  ]);
});

t.test("a split that explodes fails its record", async (t) => {
  const rules = ["a", "b", "c"].map((part) => `e_split("list", output="${part}")`).join("\n");
  const results = await process(rules, [{ list: "x,".repeat(999) }, { list: "x" }]);
  t.match(results, [{ error: { message: /over the limit split_records \(100000\)/ } }, { record: { c: "x" } }]);
  t.equal(results.length, 2);
});

t.test("a circular record fails rather than overflowing the stack", async (t) => {
  const record = {};
  record.self = record;
  t.match(await process('e_set("a", v("self"))', [record]), [{ error: { message: /over the limit nesting/ } }]);
});
