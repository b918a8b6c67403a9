import { runInNewContext } from "node:vm";
import t from "tap";
import { compileQuery } from "#dist/functions/search/predicate.js";
import { RuleError } from "#dist/runtime/errors.js";
import { Pattern } from "#dist/values/regex/pattern.js";
import { drawPattern, drawText } from "../support/patterns.js";
import { seeded } from "../support/random.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);
const HANG_MILLISECONDS = 60_000;

const PATTERN_PIECES = [
  ..."()[]{}|*+?^$.\\-,:=!<>#&019abiPx \n😀\ud800",
  ...["(?", "(?P<", "(?P=", "(?<=", "(?(1)", "(?&JSON)", "\\p{", "\\p{Han}", "\\N{", "\\g<", "\\u", "\\U0011", "{9,}"],
];
const QUERY_PIECES = [...'()[]"\\*?:=<>~!,&|.-f1 \n😀\ud800', " and ", " or ", "not ", "f: ", "f==", "f~=", "[1, *]"];

/** What `exercise` throws besides a `RuleError`. A hang ends in a timeout, which names its input. */
function faults(inputs, exercise) {
  const found = [];
  let current;
  const runAll = () => {
    for (current of inputs) {
      try {
        exercise(current);
      } catch (error) {
        // V8 refusing a short pattern would be a fault of the translation.
        const isOwn =
          error instanceof RuleError && !(current.length < 1000 && /pattern is too large/.test(error.message));
        if (!isOwn) found.push({ input: current.slice(0, 200), error: String(error) });
      }
    }
  };
  try {
    runInNewContext("runAll()", { runAll }, { timeout: HANG_MILLISECONDS * ROUNDS });
  } catch (error) {
    found.push({ input: current.slice(0, 200), error: String(error) });
  }
  return found.slice(0, 5);
}

function mutated(random, source, pieces) {
  const at = random.below(source.length + 1);
  return source.slice(0, at) + random.pick(pieces) + source.slice(at + random.below(3));
}

const jumble = (random, pieces) => random.some(12, () => random.pick(pieces)).join("");
const draws = (count, draw) => Array.from({ length: count * ROUNDS }, draw);

t.test("any pattern or template works, or is refused with a RuleError", async (t) => {
  const random = seeded();
  const inputs = [
    ...draws(2000, () => jumble(random, PATTERN_PIECES)),
    ...draws(400, () => mutated(random, drawPattern(random).source, PATTERN_PIECES)),
    ...["(", "(?:a|", "[", "a", "a?", "(a)", "a|", "(?=a)", "\\"].map((piece) => piece.repeat(40_000)),
  ];
  const exercise = (source) => {
    const pattern = new Pattern(source);
    // Any engine that backtracks can take exponential time, so the text is short.
    const text = drawText(random).slice(0, 4);
    pattern.split(text);
    pattern.matchesWhole(text);
    pattern.replace(text, pattern.template(jumble(random, PATTERN_PIECES)));
  };
  t.strictSame(faults(inputs, exercise), []);
});

t.test("any query works, or is refused with a RuleError", async (t) => {
  const random = seeded();
  const inputs = [
    ...draws(5000, () => jumble(random, QUERY_PIECES)),
    ...draws(2000, () => mutated(random, 'not (f: "a*" || f: [1, 2]) and f ~= "a+" f >= 1', QUERY_PIECES)),
    ...["(", "!", "not ", "a ", "a and ", "f:(", "*a", "?", '"', "\\"].map((piece) => `${piece.repeat(40_000)}b`),
  ];
  const record = () => {
    const text = drawText(random);
    return { text: () => text, someText: (passes) => passes(text) };
  };
  t.strictSame(
    faults(inputs, (source) => compileQuery(source)(record())),
    [],
  );
});
