import t from "tap";
import { evaluate } from "../support/rules.js";

await t.test("str_strip_ansi", async (t) => {
  const cases = [
    ["\x1b[32muser=ana\x1b[0m", "user=ana"],
    ["\x1b[38;2;255;0;0mred\x1b[m \x1b[38:5:196mred", "red red"],
    ["\x1b[?25l\x1b[2K\x1b[1Adone\x1b[2 q", "done"],
    ["\x1b]0;a title\x07text", "text"],
    ["\x1b]8;;https://example.com/\x1b\\link\x1b]8;;\x1b\\", "link"],
    ["\x1bPq#0;2\x1b\\a\x1b_G\x1b\\b", "ab"],
    ["\x1b(B\x1b[mplain\x1b7\x1b8\x1bc", "plain"],
    ["\x9b31mred", "red"],
    ["cut off\x1b[3", "cut off"],
    ["cut off\x1b", "cut off"],
    ["\x1b]never ended\nnext line\x07", "never ended\nnext line\x07"],
    ["\x1b日本", "日本"],
    ...["[32m is text", "a\tb\r\n", "Ã\x9bber", "😀"].map((text) => [text, text]),
  ];
  for (const [m, expected] of cases)
    t.equal(await evaluate('str_strip_ansi(v("m"))', { m }), expected, JSON.stringify(m));
  t.equal(await evaluate('op_len(str_strip_ansi(v("m")))', { m: "\x1b]a".repeat(200_000) }), "200000");
});
