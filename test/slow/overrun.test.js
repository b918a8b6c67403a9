import t from "tap";
import { process } from "../support/rules.js";

const raw = String.raw;

t.test("a polynomial pattern gives its result after one overrun", async (t) => {
  const cases = [
    [raw`regex_replace(v("line"), r"\s+$", "")`, `${" ".repeat(200_000)}x  `, `${" ".repeat(200_000)}x`],
    ['regex_match(v("line"), ".*a.*b.*c")', "ab".repeat(5000), "false"],
    [`regex_match(v("line"), grok("${"%{DATA} ".repeat(8)}end"))`, "a ".repeat(300), "false"],
    ['op_len(regex_findall(v("line"), "a.*b|a"))', "a".repeat(100_000), "100000"],
  ];
  for (const [call, line, expected] of cases) {
    const [{ record, error }] = await process(`e_set("out", ${call})`, [{ line }]);
    t.strictSame([error, record.out === expected], [undefined, true], call);
  }
});
