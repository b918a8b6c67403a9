import { Session } from "node:inspector/promises";
import t from "tap";

// A step is a run of any block of the product's code, as V8's coverage counts them. It counts only in code loaded later.
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { Pattern } = await import("#dist/values/regex/pattern.js");

const raw = String.raw;
const GROWTH = 4;

async function stepsOf(work) {
  await session.post("Profiler.takePreciseCoverage");
  work();
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const scripts = result.filter(({ url }) => url.includes("/dist/"));
  const blocks = scripts.flatMap(({ functions }) => functions).flatMap(({ ranges }) => ranges);
  return blocks.reduce((sum, { count }) => sum + count, 0);
}

/** The steps for all matches and a whole match, in a text of `count` pieces and in one of four times as many. */
async function stepsFor(pattern, [piece, ending], count) {
  const run = (pieces) => {
    const text = piece.repeat(pieces) + ending;
    pattern.matches(text);
    pattern.matchWhole(text);
  };
  // The first run also builds the automaton, which would hide growth.
  run(count);
  return [await stepsOf(() => run(count)), await stepsOf(() => run(GROWTH * count))];
}

const CASES = [
  [raw`^(\w+\s?)+$`, "ab ", "!"],
  [raw`^(\w+\s?)+$`, "ab ", ""],
  ["(a|aa)+b", "a", ""],
  ["(a*)*b", "a", ""],
  ["(a+?)+?b", "a", ""],
  ["(a{1,3}){2,}b", "a", ""],
  ["(?:a?){25}a{25}b", "a", ""],
  ["(?=(a+)+b)a", "a", ""],
  ["(?:(?=(a*)$)a)*", "a", ""],
  ["(?:(?!a*b)a)*c", "a", ""],
  ["(?<=b(?:a|aa)*)c", "a", "c"],
  ["(?>a+)b", "a", ""],
  ["(?>(?:a|aa)+b)|a", "a", ""],
  ["(<)?(a+)+(?(1)>|;)", "a", ""],
  [".*a.*b.*c", "ab", ""],
  [raw`\s+$`, " ", "x"],
  ["a.*b|a", "a", ""],
  ["|a*b", "a", ""],
  ["(😀+)+b", "😀", ""],
];

t.test("four times the text takes about four times the steps", async (t) => {
  for (const [source, ...text] of CASES) {
    const pattern = new Pattern(source);
    pattern.becomeLinear();
    const count = Math.ceil(5000 / text[0].length);
    const [short, long] = await stepsFor(pattern, text, count);
    t.ok(short > count && long < 1.5 * GROWTH * short, `${source}: ${short} steps, then ${long}`);
  }
});

t.test("the count shows a matcher that is quadratic", async (t) => {
  const [short, long] = await stepsFor(new Pattern(raw`(?i)(a)\1*b`), ["a", ""], 40);
  t.ok(long > 3 * GROWTH * short, `${short} steps, then ${long}`);
});
