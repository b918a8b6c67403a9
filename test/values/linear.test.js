import t from "tap";
import { finishesWithin } from "#dist/runtime/deadline.js";
import { recoverFromOverrun } from "#dist/runtime/overrun.js";
import { Backtracker } from "#dist/values/regex/backtracker.js";
import { isExponential } from "#dist/values/regex/linear/ambiguity.js";
import { LinearMatcher } from "#dist/values/regex/linear/linear-matcher.js";
import { parsePattern } from "#dist/values/regex/parser.js";
import { Pattern } from "#dist/values/regex/pattern.js";
import { drawDenseText, drawNestedPattern } from "../support/patterns.js";
import { seeded } from "../support/random.js";
import { process } from "../support/rules.js";

const raw = String.raw;
const shown = (match) => JSON.stringify([match, match?.index]);

t.test("analysis sends a pattern that can take exponential time to the linear matcher", async (t) => {
  const exponential = [
    raw`^(\w+\s?)+$`,
    "(a|aa)+b",
    "(a|b|ab)*c",
    raw`(\w|\d)+!`,
    "(?i)(a|A)+b",
    "(a*)*b",
    "(a+?)+?b",
    "(a{1,3})+b",
    "(a|a){30}b",
    "(?:a?){30}a{30}",
    raw`^(\w+\s?){1,50}$`,
    "^(.*,){11}P",
    "(?=(a+)+b)",
    "(?:(?!x)a+)+b",
    "(?<=b(?:a|aa)+)c",
    "(?>(a+)+b)",
    raw`"(?:\\.|[^\\"]+)*"`,
    raw`(\p{Han}|\w)+!`,
    "(<)?(a+)+(?(1)>|;)",
  ];
  for (const source of exponential) t.ok(new Pattern(source).isLinear, source);
});

t.test("an ordinary pattern stays where it is", async (t) => {
  const ordinary = [
    raw`^(\S+) (\S+) \[(.*?)\]`,
    raw`^(\w+\s)+$`,
    raw`(?:\d{1,3}\.){3}\d{1,3}`,
    raw`^(?:[0-9a-f]{2}:?)+$`,
    raw`"(?:\\.|[^\\"])*"`,
    raw`"[^"\\]*(?:\\.[^"\\]*)*"`,
    raw`"(?:\\.|(?!\\).)*"`,
    raw`^(?:/[\w.]*)+$`,
    raw`^(?:\b\w+\b\s*)+$`,
    raw`^(?:\w+(?:,|$))+!`,
    raw`^(?>\w+\s?)+$`,
    raw`^(?:\w++\s?)+$`,
    raw`(\w+\s?)+`,
  ];
  for (const source of ordinary) t.notOk(new Pattern(source).isLinear, source);
  t.ok(isExponential(parsePattern(raw`(\w+\s?)+`).root, true), "but the last is exponential on a whole text");
});

t.test("rules with a nested repeat give Python's result", async (t) => {
  const rules = raw`e_regex("line", r"^(\w+\s?)+$", ["last"])
e_set("whole", regex_match(v("line"), r"(\w+\s?)+", full=True))`;
  const line = "the connection to the upstream server was closed before an answer came";
  t.strictSame(await process(rules, [{ line }, { line: `${line}!` }]), [
    { record: { line, last: "came", whole: "true" } },
    { record: { line: `${line}!`, whole: "false" } },
  ]);
});

t.test("an overrun moves only a pattern that is slow and can be linear, and only once", async (t) => {
  const overrun = (pattern, text) => {
    finishesWithin(20, () => {
      for (;;) pattern.matches(text);
    });
    return [recoverFromOverrun(), pattern.isLinear];
  };
  const spaces = `${" ".repeat(100_000)}x`;
  const trailing = new Pattern(raw`\s+$`);
  t.strictSame(overrun(trailing, "one of many ordinary lines"), [false, false], "the time went to other records");
  t.strictSame(overrun(new Pattern(raw`\w+`), "word ".repeat(50_000)), [false, false], "or to many matches");
  t.strictSame(overrun(trailing, spaces), [true, true]);
  t.strictSame(overrun(trailing, spaces), [false, true]);
  t.strictSame(overrun(new Pattern(raw`(\s)\1*$`), spaces), [false, false], "a back-reference");
  t.strictSame(overrun(new Pattern(raw`(?:\s{1,900}){1,900}$`), spaces), [false, true], "too many rounds to write out");
});

t.test("a count too large to write out is linear on text that cannot reach it", async (t) => {
  const pattern = new Pattern(raw`^(\w{1,5000}\s?){1,5000}$`);
  t.equal(pattern.search(`${"word ".repeat(200)}!`), null);
  t.equal(pattern.search(`${"word ".repeat(200)}end`)[1], "end");
  const counted = new Pattern("^(?:a|aa){130,300}$");
  const found = [129, 130, 600, 601].map((length) => counted.isFoundIn("a".repeat(length)));
  t.strictSame(found, [false, true, true, false]);
});

t.test("the linear matcher agrees with the backtracker, also across the edge of a block", async (t) => {
  const random = seeded();
  const differences = [];
  let compared = 0;
  for (let round = 0; round < 150; round++) {
    const source = drawNestedPattern(random);
    const tree = parsePattern(source);
    const from = random.pick([0, 4096 - random.below(6)]);
    const text = "b".repeat(from) + drawDenseText(random, 5);
    const ending = random.pick(["anywhere", "start", "whole", "nonEmpty"]);
    const search = new LinearMatcher(tree).searchIn(text, ending === "whole");
    let expected;
    if (!search || !finishesWithin(50, () => (expected = new Backtracker(tree).find(text, from, ending)))) continue;
    compared++;
    if (shown(search.find(text, from, ending)) !== shown(expected)) differences.push({ source, text, from, ending });
  }
  t.strictSame(differences, []);
  t.ok(compared > 100);
});

t.test("a time-out at any moment leaves the matcher right", async (t) => {
  const random = seeded();
  const text = Array.from({ length: 3000 }, () => random.pick("ab")).join("");
  const pattern = new Pattern(raw`(?<=a.)(.{14}a)\B`);
  const expected = pattern.matches(text).map(shown);
  pattern.becomeLinear();
  let milliseconds = 1;
  while (!finishesWithin(milliseconds, () => pattern.matches(text))) milliseconds++;
  t.strictSame(pattern.matches(text).map(shown), expected);
});
